#pragma once

#define LOTSIZE_VERSION "1.1.0"
