/* Lessons drawn from a random dipole. Their bounds are exact, and they show what LUDB has too
 * little of: fast rhythms, blocked P waves, flutter, U waves and unfiltered corners. */
#pragma once

#include "lesson.h"

Lesson *lesson_invent(GRand *random);
