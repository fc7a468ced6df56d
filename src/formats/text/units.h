/* Units of time as files spell them. */
#pragma once

/* Seconds in one `unit` ("ms", "sec", "µs"), or 0 if it is NULL or no unit of time. */
double iso_unit_to_seconds(const char *unit);

/* 1 / interval, without the rounding error that would make 360 Hz 359.99999999999994. */
double iso_rate_from_interval(double interval_s);
