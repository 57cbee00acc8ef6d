/* Which cause is only a symptom of which. */
#include "analysis/diagnose/detector.h"

#define CAUSE(name) (G_GUINT64_CONSTANT (1) << RS_CAUSE_##name)

/* What correct commands that fail seem to show. */
#define FAILURES                                                                                             \
  (CAUSE (WRONG_ADDRESS) | CAUSE (STANDBY) | CAUSE (BOOTING) | CAUSE (SILENT_DISPLAY) |                      \
   CAUSE (UNSUPPORTED) | CAUSE (TOO_FAST) | CAUSE (NOT_APPLIED))
/* What parts of a frame, or garbage, may seem to show. */
#define FRAGMENTS                                                                                            \
  (CAUSE (LINE_ENDING) | CAUSE (CUT_AT_ZERO) | CAUSE (WRONG_CHECKSUM) | CAUSE (WRONG_LENGTH) |               \
   CAUSE (FLOW_CONTROL) | CAUSE (BAD_SYNTAX) | CAUSE (TEXT_ENCODING))
#define GARBLING (CAUSE (WRONG_BAUD) | CAUSE (INVERTED_SIGNAL))
/* A mangled command leaves the display's parser out of step for the next. */
#define AFTER_MANGLING                                                                                       \
  (CAUSE (SILENT_DISPLAY) | CAUSE (LINE_NOISE) | CAUSE (UNSUPPORTED) | CAUSE (NOT_APPLIED))

/* Each cause explains some others whatever their size, and some only where it has as many cases. */
/* clang-format off */
static const struct {
  guint64 always, as_many;
} explains[RS_N_CAUSES] = {
  [RS_CAUSE_SWAPPED_LINES]     = { FAILURES | FRAGMENTS | GARBLING | CAUSE (LOOPBACK) | CAUSE (SECOND_CONTROLLER),
                                   CAUSE (BAD_VALUE) | CAUSE (LINE_NOISE) },
  [RS_CAUSE_LOOPBACK]          = { FAILURES | CAUSE (LINE_NOISE) | CAUSE (SECOND_CONTROLLER), CAUSE (OUT_OF_STEP) },
  [RS_CAUSE_SILENT_CONTROLLER] = { FAILURES | CAUSE (LINE_NOISE) },
  [RS_CAUSE_SECOND_CONTROLLER] = { FAILURES | CAUSE (LINE_NOISE) },
  [RS_CAUSE_WRONG_LINE_FORMAT] = { FAILURES | CAUSE (LINE_NOISE) | CAUSE (TEXT_ENCODING) | CAUSE (BAD_VALUE),
                                   FRAGMENTS | GARBLING },
  [RS_CAUSE_BYTE_GAPS]         = { FAILURES | FRAGMENTS | GARBLING | CAUSE (LINE_NOISE) },
  [RS_CAUSE_HEX_AS_TEXT]       = { 0, AFTER_MANGLING },
  [RS_CAUSE_TEXT_ENCODING]     = { CAUSE (BAD_VALUE) | CAUSE (SILENT_DISPLAY),
                                   AFTER_MANGLING | CAUSE (WRONG_REGISTER) | CAUSE (WRONG_ADDRESS) },
  [RS_CAUSE_LINE_ENDING]       = { CAUSE (SILENT_DISPLAY), AFTER_MANGLING },
  [RS_CAUSE_COOKED_TTY]        = { 0, AFTER_MANGLING },
  [RS_CAUSE_FLOW_CONTROL]      = { 0, AFTER_MANGLING },
  [RS_CAUSE_MANUAL_MISPRINT]   = { 0, AFTER_MANGLING },
  [RS_CAUSE_CUT_AT_ZERO]       = { CAUSE (SILENT_DISPLAY), AFTER_MANGLING },
  [RS_CAUSE_WRONG_LENGTH]      = { 0, AFTER_MANGLING },
  [RS_CAUSE_WRONG_CHECKSUM]    = { 0, AFTER_MANGLING },
  [RS_CAUSE_BAD_SYNTAX]        = { 0, AFTER_MANGLING | CAUSE (BAD_VALUE) },
  [RS_CAUSE_INVERTED_SIGNAL]   = { FAILURES | CAUSE (LINE_NOISE), FRAGMENTS | CAUSE (WRONG_PROTOCOL) },
  [RS_CAUSE_WRONG_PROTOCOL]    = { FAILURES & ~CAUSE (STANDBY) & ~CAUSE (BOOTING), FRAGMENTS | GARBLING | CAUSE (BAD_VALUE) },
  [RS_CAUSE_WRONG_BAUD]        = { FAILURES | CAUSE (LINE_NOISE), FRAGMENTS | CAUSE (WRONG_PROTOCOL) },
  [RS_CAUSE_OUT_OF_STEP]       = { CAUSE (SILENT_DISPLAY), FAILURES | CAUSE (LINE_NOISE) | CAUSE (STRAY_BYTES) },
  [RS_CAUSE_STRAY_BYTES]       = { 0, AFTER_MANGLING },
  [RS_CAUSE_WRONG_REGISTER]    = { 0, CAUSE (UNSUPPORTED) | CAUSE (STANDBY) | CAUSE (TOO_FAST) },
  [RS_CAUSE_BAD_VALUE]         = { 0, CAUSE (UNSUPPORTED) | CAUSE (TOO_FAST) },
  [RS_CAUSE_LINE_NOISE]        = { CAUSE (SILENT_DISPLAY), CAUSE (NOT_APPLIED) | CAUSE (UNSUPPORTED) | CAUSE (TOO_FAST) },
  [RS_CAUSE_WRONG_ADDRESS]     = { CAUSE (SILENT_DISPLAY), CAUSE (UNSUPPORTED) | CAUSE (TOO_FAST) },
  [RS_CAUSE_STANDBY]           = { 0, CAUSE (UNSUPPORTED) | CAUSE (TOO_FAST) },
  [RS_CAUSE_UNSUPPORTED]       = { 0, CAUSE (TOO_FAST) },
};
/* clang-format on */

static gboolean
is_symptom_of (const RsCause *cause, const RsCause *root)
{
  guint64 bit = G_GUINT64_CONSTANT (1) << cause->code;

  if (root->confidence == RS_CONFIDENCE_POSSIBLE && cause->confidence != RS_CONFIDENCE_POSSIBLE)
    return FALSE;
  /* What did no harm still accounts for the bytes that it left, but not for any failure. */
  if (root->is_harmless && bit & (FAILURES | CAUSE (UNEXPLAINED)))
    return FALSE;
  if (cause->code == RS_CAUSE_UNEXPLAINED)
    return root->confidence != RS_CONFIDENCE_POSSIBLE;
  return explains[root->code].always & bit ||
         (explains[root->code].as_many & bit && root->evidence.count >= cause->evidence.count);
}

static int
compare_causes (gconstpointer a, gconstpointer b)
{
  const RsCause *first = *(const RsCause *const *) a, *second = *(const RsCause *const *) b;
  int doubt = (first->confidence == RS_CONFIDENCE_POSSIBLE) - (second->confidence == RS_CONFIDENCE_POSSIBLE);

  return doubt ? doubt : (int) first->code - (int) second->code;
}

void
rs_inquiry_weigh (RsInquiry *inquiry)
{
  GPtrArray *causes = inquiry->diagnosis->causes;

  /* The sort is stable, so of two with one code the first that was named stays. */
  g_ptr_array_sort (causes, compare_causes);
  for (guint i = causes->len; i-- > 0;) {
    const RsCause *cause = causes->pdata[i];
    gboolean is_explained = FALSE;

    for (guint j = 0; j < causes->len && !is_explained; j++) {
      const RsCause *root = causes->pdata[j];

      is_explained = root->code == cause->code ? j < i && root->is_harmless <= cause->is_harmless
                                               : is_symptom_of (cause, root);
    }
    if (is_explained)
      g_ptr_array_remove_index (causes, i);
  }
  for (guint i = causes->len; i-- > 0;) {
    const RsCause *cause = causes->pdata[i];

    if (cause->is_harmless) {
      rs_inquiry_remark (inquiry, "%s That did no harm here.", cause->summary);
      g_ptr_array_remove_index (causes, i);
    }
  }
}
