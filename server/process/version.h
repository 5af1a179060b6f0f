#ifndef SERVER_VERSION_H
#define SERVER_VERSION_H

#define LOTSIZE_VERSION "1.0.0"

#endif
