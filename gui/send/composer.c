#include "gui/send/composer.h"

#include "capture/notation.h"
#include "dissectors/field.h"
#include "dissectors/words.h"
#include "gui/model/records/cells.h"
#include "gui/send/command-form.h"
#include "gui/send/saved-commands.h"
#include "gui/widgets/protocol-chooser.h"
#include "gui/widgets/widgets.h"

#define NO_ADDRESS_WORD "none"

struct _RsComposer {
  GtkBox parent;
  RsProtocolChooser *protocol;
  GtkWidget *address_label, *send;
  GtkSpinButton *address;
  RsCommandForm *form;
  GtkEditable *bytes;
  GtkButton *save;
  GtkLabel *hint;
  RsSavedCommands *saved;

  const RsProtocols *protocols;
  RsOutgoing *outgoing;
  char *words;         /* that were typed or saved, and that the command came from; or NULL */
  gboolean is_typed;   /* it came from bytes */
  GHashTable *known;   /* by key_of(), a value's word */
  gboolean is_syncing; /* the controls are being set, and not by the user */
};

G_DEFINE_FINAL_TYPE (RsComposer, rs_composer, GTK_TYPE_BOX)

const RsProtocol *
rs_composer_protocol (RsComposer *self)
{
  return rs_protocol_chooser_get (self->protocol);
}

RsOutgoing *
rs_composer_outgoing (RsComposer *self)
{
  return self->outgoing;
}

void
rs_composer_tell (RsComposer *self, const char *text, RsSeverity severity)
{
  if (!text && self->outgoing) {
    text = self->outgoing->title;
    severity = self->outgoing->severity;
  } else if (!text && !rs_composer_protocol (self)) {
    text = "Choose a protocol for its commands, or type bytes. Find the Display, in the menu, finds the "
           "protocol.";
  }
  rs_label_say_unlinked (self->hint, text);
  gtk_widget_set_css_classes (
      GTK_WIDGET (self->hint),
      (const char *[]){ severity ? rs_severity_class (severity) : "dim-label", NULL });
}

static void
show_star (RsComposer *self)
{
  gboolean is_saved = self->outgoing && rs_saved_commands_has (self->saved, self->outgoing);

  gtk_widget_set_sensitive (GTK_WIDGET (self->save), self->outgoing != NULL);
  gtk_button_set_icon_name (self->save, is_saved ? "starred-symbolic" : "non-starred-symbolic");
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->save),
                               is_saved ? "Remove this command’s button" : "Save this command as a button");
}

/* Takes it over. It may be NULL, with or without an error. */
static void
set_outgoing (RsComposer *self, RsOutgoing *outgoing, const GError *error)
{
  g_clear_pointer (&self->outgoing, rs_outgoing_unref);
  self->outgoing = outgoing;
  rs_composer_tell (self, error ? error->message : NULL, error ? RS_SEVERITY_ERROR : RS_SEVERITY_NONE);
  gtk_widget_set_sensitive (self->send, outgoing != NULL);
  gtk_widget_set_sensitive (GTK_WIDGET (self->address), TRUE);
  show_star (self);
}

static void
write_bytes (RsComposer *self, RsBytes bytes)
{
  g_autofree char *text = rs_format_for_typing (rs_composer_protocol (self), bytes);

  self->is_syncing = TRUE;
  gtk_editable_set_text (self->bytes, text);
  self->is_syncing = FALSE;
}

gboolean
rs_composer_address (RsComposer *self, int *address, GError **error)
{
  const RsProtocol *protocol = rs_composer_protocol (self);
  const char *word = gtk_editable_get_text (GTK_EDITABLE (self->address));
  gint64 number;

  *address = RS_NO_ADDRESS;
  if (!protocol || !protocol->address.exists ||
      (protocol->address.is_optional && (!*word || g_str_equal (word, NO_ADDRESS_WORD))))
    return TRUE;
  if (rs_parse_number (word, &number) && number >= 0 && number <= RS_ADDRESS_MAX &&
      rs_protocol_allows_address (protocol, (int) number)) {
    *address = (int) number;
    return TRUE;
  }

  char choices[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (choices);

  rs_protocol_add_addresses (protocol, &text);
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT, "Enter the display's address: %s.", choices);
  return FALSE;
}

static void
write_address (RsComposer *self, int address)
{
  self->is_syncing = TRUE;
  gtk_spin_button_set_value (self->address, address);
  self->is_syncing = FALSE;
}

/* `words` may be NULL. */
static RsOutgoing *
encode (RsComposer *self, const char *words, GError **error)
{
  int address;

  return rs_composer_address (self, &address, error) && words
             ? rs_outgoing_from_words (rs_composer_protocol (self), words, address, error)
             : NULL;
}

static void
take_words (RsComposer *self, const char *words)
{
  g_autoptr (GError) error = NULL;
  RsOutgoing *outgoing = encode (self, words, &error);

  write_bytes (self, outgoing ? rs_outgoing_bytes (outgoing) : RS_BYTES_NONE);
  self->is_typed = FALSE;
  set_outgoing (self, outgoing, error);
}

static void
take_form (RsComposer *self)
{
  g_autofree char *words = rs_command_form_dup_words (self->form);

  g_clear_pointer (&self->words, g_free);
  if (self->protocols)
    take_words (self, words);
}

/* The form shows the command only if it would make the very same bytes of it. Returns whether it does. */
static gboolean
let_form_follow (RsComposer *self)
{
  const RsOutgoing *outgoing = self->outgoing;
  g_autofree RsValues *values = g_new (RsValues, 1);
  RsMeaning meaning;

  if (outgoing && rs_outgoing_decode (outgoing, &meaning, values)) {
    if (self->is_typed)
      write_address (self, meaning.address);
    rs_command_form_show (self->form, &meaning, values);

    g_autofree char *words = rs_command_form_dup_words (self->form);
    g_autoptr (RsOutgoing) again = encode (self, words, NULL);

    if (again && g_bytes_equal (again->bytes, outgoing->bytes))
      return TRUE;
  }
  rs_command_form_show (self->form, NULL, NULL);
  return FALSE;
}

static void
take_bytes (RsComposer *self)
{
  const char *text = gtk_editable_get_text (self->bytes);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  g_autoptr (GError) error = NULL;

  if (self->is_syncing)
    return;

  gboolean has_bytes = *text && rs_notation_parse_typed (text, bytes, &error) && bytes->len;

  g_clear_pointer (&self->words, g_free);
  self->is_typed = *text != '\0';
  set_outgoing (self,
                has_bytes ? rs_outgoing_from_bytes (self->protocols, rs_composer_protocol (self),
                                                    (RsBytes){ bytes->data, bytes->len })
                          : NULL,
                error);
  /* Without the form, the address would change nothing. */
  gtk_widget_set_sensitive (GTK_WIDGET (self->address), let_form_follow (self) || !self->is_typed);
}

void
rs_composer_show_bytes (RsComposer *self, RsBytes bytes)
{
  write_bytes (self, bytes);
  take_bytes (self);
}

static void
show_words (RsComposer *self, const char *words)
{
  /* They may be the composer's own. */
  char *copy = g_strdup (words);

  g_free (self->words);
  self->words = copy;
  take_words (self, copy);
  let_form_follow (self);
}

void
rs_composer_show_outgoing (RsComposer *self, const RsOutgoing *outgoing)
{
  /* In another protocol, the same words would be other bytes. */
  if (!outgoing->words || outgoing->protocol != rs_composer_protocol (self)) {
    rs_composer_show_bytes (self, rs_outgoing_bytes (outgoing));
    return;
  }
  write_address (self, outgoing->address);
  show_words (self, outgoing->words);
}

/* Text with a value is a whole command. Any other only searches, which the form has done. */
static void
on_searched (RsComposer *self, const char *text)
{
  g_autofree char *stripped = g_strstrip (g_strdup (text)), *set = g_strconcat ("set ", stripped, NULL);
  g_autoptr (RsWords) with_verb = rs_words_parse (stripped, NULL), without = rs_words_parse (set, NULL);
  const RsWords *words = with_verb ? with_verb : without;
  const char *command = with_verb ? stripped : set;

  if (!words || !words->n_arguments)
    return;

  g_autoptr (RsOutgoing) outgoing = encode (self, command, NULL);
  g_autofree char *found = rs_command_form_dup_words (self->form);

  if (outgoing || !found)
    show_words (self, command);
}

static void
on_address (RsComposer *self)
{
  if (self->is_syncing)
    return;
  rs_command_form_refill (self->form);
  if (self->words)
    show_words (self, self->words);
  else
    take_form (self);
}

void
rs_composer_set_address (RsComposer *self, int address)
{
  write_address (self, address);
  on_address (self);
}

static void
show_addressing (RsComposer *self, const RsProtocol *protocol)
{
  gboolean exists = protocol && protocol->address.exists;

  gtk_widget_set_visible (GTK_WIDGET (self->address), exists);
  gtk_widget_set_visible (self->address_label, exists);
  if (!exists)
    return;

  const RsAddressing *address = &protocol->address;
  int broadcast = address->broadcast == RS_NO_ADDRESS ? address->min : address->broadcast;
  char choices[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (choices);

  rs_protocol_add_addresses (protocol, &text);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->address), choices);
  self->is_syncing = TRUE;
  gtk_spin_button_set_range (self->address,
                             address->is_optional ? RS_NO_ADDRESS : MIN (address->min, broadcast),
                             MAX (address->max, broadcast));
  write_address (self, address->is_optional ? RS_NO_ADDRESS : rs_protocol_default_address (protocol));
}

void
rs_composer_set_protocol (RsComposer *self, const RsProtocol *protocol)
{
  g_autofree char *typed = self->is_typed ? g_strdup (gtk_editable_get_text (self->bytes)) : NULL;

  rs_protocol_chooser_set (self->protocol, protocol);
  protocol = rs_composer_protocol (self);
  show_addressing (self, protocol);
  rs_saved_commands_set_protocol (self->saved, protocol);
  gtk_widget_set_visible (GTK_WIDGET (self->form), protocol != NULL);
  rs_command_form_set_protocol (self->form, protocol);
  if (typed)
    gtk_editable_set_text (self->bytes, typed);
}

static void
on_protocol (RsComposer *self)
{
  self->is_typed = FALSE;
  rs_composer_set_protocol (self, rs_composer_protocol (self));
  g_signal_emit_by_name (self, "protocol-chosen");
}

void
rs_composer_clear (RsComposer *self)
{
  g_hash_table_remove_all (self->known);
  self->is_typed = FALSE;
  rs_composer_set_protocol (self, NULL);
}

static char *
key_of (const RsProtocol *protocol, int address, const RsCommand *command, const RsField *field)
{
  return g_strdup_printf ("%s %d %s %s", protocol->name, address, command->name, field->name);
}

void
rs_composer_recall (RsComposer *self, const RsStats *stats)
{
  g_hash_table_remove_all (self->known);
  for (guint i = 0; stats && i < stats->displays->len; i++) {
    const RsDisplayStats *display = &g_array_index (stats->displays, RsDisplayStats, i);

    for (guint j = 0; j < display->state->len; j++) {
      const RsSetting *setting = &g_array_index (display->state, RsSetting, j);

      g_hash_table_insert (self->known,
                           key_of (display->protocol, display->address, setting->command, setting->field),
                           g_strdup (setting->word));
    }
  }
  if (rs_command_form_refill (self->form))
    take_form (self);
}

static const char *
recall (const RsCommand *command, const RsField *field, gpointer user_data)
{
  RsComposer *self = user_data;
  int address;
  g_autofree char *key = rs_composer_address (self, &address, NULL)
                             ? key_of (rs_composer_protocol (self), address, command, field)
                             : NULL;

  return key ? g_hash_table_lookup (self->known, key) : NULL;
}

static void
on_send (RsComposer *self)
{
  if (self->outgoing)
    g_signal_emit_by_name (self, "send", self->outgoing);
}

static void
on_read (RsComposer *self, const char *words)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RsOutgoing) get = encode (self, words, &error);

  if (get)
    g_signal_emit_by_name (self, "send", get);
  else if (error)
    rs_composer_tell (self, error->message, RS_SEVERITY_ERROR);
}

static void
on_save (RsComposer *self)
{
  rs_saved_commands_toggle (self->saved, self->outgoing);
}

static void
on_saved_clicked (RsComposer *self, const char *words, const char *hex)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  if (words)
    show_words (self, words);
  else if (rs_notation_parse_typed (hex, bytes, NULL))
    rs_composer_show_bytes (self, (RsBytes){ bytes->data, bytes->len });
  else
    gtk_editable_set_text (self->bytes, hex);
  on_send (self);
}

/* Enter in the search sends only a command that was already shown. If the search changes the command, or
 * leaves its values open, Enter shows it or moves to its fields. */
static void
enter_search (RsComposer *self, GtkEditable *search)
{
  g_autoptr (GBytes) shown = self->outgoing ? g_bytes_ref (self->outgoing->bytes) : NULL;

  if (*gtk_editable_get_text (search))
    rs_command_form_search (self->form);
  if ((!self->words && rs_command_form_focus_fields (self->form)) || !shown || !self->outgoing ||
      !g_bytes_equal (shown, self->outgoing->bytes))
    return;
  /* So that the next command is typed over this one. */
  gtk_editable_select_region (search, 0, -1);
  on_send (self);
}

/* Enter sends from wherever a command is typed or chosen. */
static gboolean
on_key (RsComposer *self, guint keyval)
{
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (GTK_WIDGET (self)));

  if ((keyval != GDK_KEY_Return && keyval != GDK_KEY_KP_Enter) ||
      !(GTK_IS_TEXT (focus) || GTK_IS_LIST_BOX_ROW (focus)) || GTK_IS_POPOVER (gtk_widget_get_native (focus)))
    return FALSE;
  if (GTK_IS_LIST_BOX_ROW (focus) && !gtk_list_box_row_is_selected (GTK_LIST_BOX_ROW (focus)))
    return FALSE;
  if (gtk_widget_get_ancestor (focus, GTK_TYPE_SEARCH_ENTRY))
    enter_search (self, GTK_EDITABLE (focus));
  else
    on_send (self);
  return TRUE;
}

void
rs_composer_focus (RsComposer *self)
{
  if (rs_composer_protocol (self))
    rs_command_form_focus_search (self->form);
  else
    gtk_widget_grab_focus (GTK_WIDGET (self->bytes));
}

void
rs_composer_focus_send (RsComposer *self)
{
  gtk_widget_grab_focus (self->send);
}

void
rs_composer_bind (RsComposer *self, const RsProtocols *protocols, RsPreferences *preferences)
{
  int address;

  rs_composer_address (self, &address, NULL);
  self->protocols = protocols;
  rs_saved_commands_bind (self->saved, preferences);
  rs_protocol_chooser_fill (self->protocol, protocols, "No protocol");
  rs_composer_set_protocol (self, rs_composer_protocol (self));
  if (address != RS_NO_ADDRESS && !self->is_typed)
    rs_composer_set_address (self, address);
}

static void
rs_composer_dispose (GObject *object)
{
  RsComposer *self = RS_COMPOSER (object);

  self->protocols = NULL;
  g_clear_pointer (&self->outgoing, rs_outgoing_unref);
  g_clear_pointer (&self->words, g_free);
  g_clear_pointer (&self->known, g_hash_table_unref);
  G_OBJECT_CLASS (rs_composer_parent_class)->dispose (object);
}

static void
rs_composer_class_init (RsComposerClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = rs_composer_dispose;
  g_signal_new ("protocol-chosen", RS_TYPE_COMPOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("send", RS_TYPE_COMPOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_POINTER);
  g_type_ensure (RS_TYPE_PROTOCOL_CHOOSER);
  g_type_ensure (RS_TYPE_COMMAND_FORM);
  g_type_ensure (RS_TYPE_SAVED_COMMANDS);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("send/composer"));
  gtk_widget_class_bind_template_child (widget_class, RsComposer, protocol);
  gtk_widget_class_bind_template_child (widget_class, RsComposer, address_label);
  gtk_widget_class_bind_template_child (widget_class, RsComposer, address);
  gtk_widget_class_bind_template_child (widget_class, RsComposer, form);
  gtk_widget_class_bind_template_child (widget_class, RsComposer, bytes);
  gtk_widget_class_bind_template_child (widget_class, RsComposer, save);
  gtk_widget_class_bind_template_child (widget_class, RsComposer, send);
  gtk_widget_class_bind_template_child (widget_class, RsComposer, hint);
  gtk_widget_class_bind_template_child (widget_class, RsComposer, saved);
  gtk_widget_class_bind_template_callback (widget_class, on_key);
  gtk_widget_class_bind_template_callback (widget_class, on_protocol);
  gtk_widget_class_bind_template_callback (widget_class, on_address);
  gtk_widget_class_bind_template_callback (widget_class, take_form);
  gtk_widget_class_bind_template_callback (widget_class, on_searched);
  gtk_widget_class_bind_template_callback (widget_class, on_read);
  gtk_widget_class_bind_template_callback (widget_class, take_bytes);
  gtk_widget_class_bind_template_callback (widget_class, on_save);
  gtk_widget_class_bind_template_callback (widget_class, show_star);
  gtk_widget_class_bind_template_callback (widget_class, on_send);
  gtk_widget_class_bind_template_callback (widget_class, on_saved_clicked);
}

static void
rs_composer_init (RsComposer *self)
{
  self->known = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->is_syncing = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  rs_spin_keep_text (self->address, RS_NO_ADDRESS, NO_ADDRESS_WORD);
  self->is_syncing = FALSE;
  rs_command_form_set_memory (self->form, (RsMemory){ recall, self });
}
