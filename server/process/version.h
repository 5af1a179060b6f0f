#ifndef SERVER_VERSION_H
#define SERVER_VERSION_H

#define LOTSIZE_VERSION "1.1.0"

#endif
