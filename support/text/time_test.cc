#include "support/text/time.h"

#include <gtest/gtest.h>

namespace dexspec::support {
namespace {

TEST(TimeText, RoundTripsOverTheWholeRange) {
  for (const char* const text : {"1677-09-21T00:12:43.145224192Z", "1969-12-31T23:59:59.500Z",
                                 "2024-02-29T01:02:03Z", "2262-04-11T23:47:16.854775807Z"}) {
    EXPECT_EQ(format_time(parse_time(text).value()), text);
  }
  EXPECT_EQ(parse_time("2023-12-31 18:30:00-0530"), parse_time("2024-01-01t00:00:00.0000000000z"));
  EXPECT_EQ(format_duration(parse_duration("-0.25s").value()), "-0.250s");
}

TEST(TimeText, RefusesWhatIsVagueOrWouldBeMoved) {
  for (const char* const text :
       {"2024-01-01T00:00:00", "2024-01-01", "2024-1-1T0:0:0Z", "infinite-future",
        "2016-12-31T23:59:60Z", "2024-01-01T00:00:00.0000000001Z", "2262-04-11T23:47:17Z"}) {
    EXPECT_FALSE(parse_time(text)) << text;
  }
  for (const char* const text : {"1h", "inf", "0", "1.0000000001s", "9223372037s"}) {
    EXPECT_FALSE(parse_duration(text)) << text;
  }
}

}  // namespace
}  // namespace dexspec::support
