/* A preloaded allocator that a test steers through a shared file, named by FAILING_MALLOC. If
 * MOST_THREADS is set, no more threads than that can be created. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): glibc's own names for its allocator */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void __libc_free(void *block);
/* NOLINTEND(bugprone-reserved-identifier) */

typedef struct {
    _Atomic int64_t countdown; /* the allocation that takes it from 1 to 0 fails */
    _Atomic int64_t persist;   /* if set, so do all later ones */
    _Atomic int64_t live;
} controls;

static controls unshared;
static controls *shared = &unshared;

__attribute__((constructor)) static void share_controls(void) {
    const char *path = getenv("FAILING_MALLOC");
    if (!path) {
        return;
    }
    const int fd = open(path, O_RDWR);
    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (shared == MAP_FAILED) {
        abort();
    }
    close(fd);
}

static bool fails(void) {
    const int64_t left = shared->countdown--;
    if (left == 1 || (left < 1 && shared->persist)) {
        errno = ENOMEM;
        return true;
    }
    return false;
}

static void *counted(void *block) {
    shared->live += block != NULL;
    return block;
}

void *malloc(size_t size) { return fails() ? NULL : counted(__libc_malloc(size)); }

void *calloc(size_t count, size_t size) {
    return fails() ? NULL : counted(__libc_calloc(count, size));
}

void *realloc(void *block, size_t size) {
    return !block ? malloc(size) : fails() ? NULL : __libc_realloc(block, size);
}

void free(void *block) {
    shared->live -= block != NULL;
    __libc_free(block);
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                   void *argument) {
    static atomic_long created;
    const char *most = getenv("MOST_THREADS");
    const union {
        void *address;
        __typeof__(pthread_create) *function;
    } real = {dlsym(RTLD_NEXT, "pthread_create")};
    return !real.function || (most && created++ >= strtol(most, NULL, 10))
               ? EAGAIN
               : real.function(thread, attributes, run, argument);
}
