/* Chooses the kind of a port by its name. */
#include "capture/port-kind.h"

#include <sys/stat.h>

static const struct {
  const char *prefix;
  RsPortOpenFunc open;
} kinds[] = {
  { "tcp:", rs_port_open_tcp },
  { "rfc2217:", rs_port_open_rfc2217 },
  { "listen:", rs_port_open_listen },
  { "pty:", rs_port_open_pty },
};

RsPort *
rs_port_open (const char *name, const RsPortOptions *options, GError **error)
{
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (g_str_has_prefix (name, kinds[i].prefix))
      return kinds[i].open (name, options, error);
  return rs_port_open_serial (name, options, error);
}

gboolean
rs_port_is_port_name (const char *name)
{
  struct stat status;

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (g_str_has_prefix (name, kinds[i].prefix))
      return TRUE;
  if (stat (name, &status) != 0)
    return g_str_has_prefix (name, "/dev/");
  return S_ISCHR (status.st_mode);
}
