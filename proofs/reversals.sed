# Reverses one rounding, comparison or sign in each of ten formulas of ref/formulas/, for
# reversals_test.cc. No proof named there uses more than one of them.
s/return truncated(surplus \*/return ceiling(surplus */
s/min(ceiling(deficit)/min(truncated(deficit)/
s/return truncated((points \* pool)/return ceiling((points * pool)/
s/select(last_buy <= reference/select(last_buy >= reference/
s/mark <= threshold : mark >= threshold/mark >= threshold : mark <= threshold/
s/select(abs(rate) > cap/select(abs(rate) < cap/
s/\.auction = select(total < 0/.auction = select(total > 0/
s/position.margin - closing.rest.margin/position.margin + closing.rest.margin/
s/unfilled) \* positive_part(fee_rate)/unfilled) * -positive_part(fee_rate)/
s/position.quantity, mark) >=/position.quantity, mark) <=/

# The files are joined into one.
/^#pragma once/d
\|^#include "ref/formulas/|d
\|^#include "proofs/theorems/equity.h|d
\|^#include "proofs/theorems/refunds.h|d
