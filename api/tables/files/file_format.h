/* Knows by their content the files that pass for spreadsheets, but are neither XLSX nor CSV. */
#pragma once

#include "api/text/text.h"

/* Refuses such a file by the name of its format. */
bool api_check_file_format(api_text file, api_problem *problem);

/* `format` is such as "an ODS workbook". Returns false. */
bool api_refuse_file_format(const char *format, api_problem *problem);
