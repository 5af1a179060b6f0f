/* The whole solver as one file, from which the libraries are built. To embed it instead:
 *
 *     cc -I. example.c solver/lotsize.c -lm
 */
/* NOLINTBEGIN(bugprone-suspicious-include) */
#include "solver/core/ledger.c"
#include "solver/core/tariff.c"
#include "solver/core/tariff_check.c"
#include "solver/paper/algorithm1.c"
#include "solver/paper/algorithm2.c"
#include "solver/paper/envelope.c"
#include "solver/paper/line_tree.c"
#include "solver/paper/magnitude.c"
#include "solver/paper/phi.c"
#include "solver/paper/scan.c"
#include "solver/paper/solve.c"
#include "solver/paper/steady.c"
#include "solver/rules/baselines.c"
#include "solver/rules/comb.c"
#include "solver/rules/corridor.c"
#include "solver/rules/curve.c"
#include "solver/rules/item_check.c"
#include "solver/rules/menu.c"
#include "solver/rules/needs.c"
#include "solver/rules/outlook.c"
#include "solver/rules/plan.c"
#include "solver/rules/report.c"
#include "solver/rules/search.c"
#include "solver/rules/stages.c"
#include "solver/rules/way.c"
/* NOLINTEND(bugprone-suspicious-include) */
