#include "scpecg.h"

const char *scpecg_status_text(scpecg_status status)
{
    switch (status) {
    case SCPECG_OK:
        return "no error";
    case SCPECG_ERROR_ARGUMENT:
        return "invalid argument";
    case SCPECG_ERROR_FULL:
        return "no room for the output";
    case SCPECG_ERROR_RANGE:
        return "a value has no code";
    case SCPECG_ERROR_TRUNCATED:
        return "the data ends too early";
    case SCPECG_ERROR_INVALID:
        return "invalid data";
    case SCPECG_ERROR_ABSENT:
        return "no such section";
    case SCPECG_ERROR_WRITE:
        return "writing failed";
    }
    return "unknown status";
}
