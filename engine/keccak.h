// The public path of this header.
#pragma once

#include "engine/hashing/keccak.h"
