#pragma once
#include <cstdint>

namespace sallen {

// Hands back the last period and blocks for the next. Returns its frames, or 0 if the device is lost.
uint32_t awaitPeriod();

}  // namespace sallen
