#pragma once

#define LOTSIZE_VERSION "1.2.0"
