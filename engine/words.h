// The public path of this header.
#pragma once

#include "engine/numbers/words.h"
