#include "gui/send/command-form.h"

#include "analysis/write/catalog.h"
#include "dissectors/usage.h"
#include "gui/send/field-control.h"
#include "gui/widgets/choices.h"
#include "gui/widgets/widgets.h"

/* However small the screen. */
#define FIELDS_IN_VIEW 3
#define FIELD_HEIGHT 37

typedef struct {
  const RsCommand *command;
  RsVerb verb;
} Choice;

struct _RsCommandForm {
  GtkBox parent;
  GtkEditable *search;
  GtkScrolledWindow *scroller;
  GtkListBox *list;
  GtkDropDown *layout;
  GtkWidget *field_scroller, *unread;
  GtkGrid *fields;

  const RsProtocol *protocol;
  const RsProtocol *listed;
  Choice chosen;
  GtkListBoxRow *shown;                       /* it is listed whatever the search */
  GtkWidget *controls[RS_MESSAGE_FIELDS_MAX]; /* NULL for a field that has none */
  gboolean is_own[RS_MESSAGE_FIELDS_MAX];     /* the user has given the value */
  guint n_controls;
  RsMemory memory;
  gboolean is_quiet; /* the form is being set, and not by the user */
};

G_DEFINE_FINAL_TYPE (RsCommandForm, rs_command_form, GTK_TYPE_BOX)

static void
emit_changed (RsCommandForm *self)
{
  if (!self->is_quiet)
    g_signal_emit_by_name (self, "changed");
}

static gboolean
is_reported (RsCommandForm *self, const RsField *wanted)
{
  const RsCommand *get = rs_protocol_find_command (self->protocol, self->chosen.command->name, RS_VERB_GET);

  if (get)
    RS_FOR_EACH_FIELD (field, &get->report)
      if (g_str_equal (field->name, wanted->name))
        return TRUE;
  return FALSE;
}

/* A command that sets several values at once would overwrite those that the user does not mean to change. */
gboolean
rs_command_form_refill (RsCommandForm *self)
{
  const RsCommand *command = self->chosen.command;
  g_autofree char *before = rs_command_form_dup_words (self);
  gboolean was_quiet = self->is_quiet, is_guessing = FALSE;
  gboolean sets_several = command && self->chosen.verb == RS_VERB_SET && self->n_controls > 1;

  self->is_quiet = TRUE;
  for (guint i = 0; sets_several && i < RS_MESSAGE_FIELDS_MAX; i++) {
    if (!self->controls[i] || self->is_own[i])
      continue;

    const char *word = self->memory.recall (command, &command->set.fields[i], self->memory.user_data);

    if (word && rs_field_control_set_word (self->controls[i], word))
      continue;
    rs_field_control_set_word (self->controls[i], NULL);

    g_autofree char *guess = rs_field_control_dup_word (self->controls[i]);

    is_guessing |= guess && !g_str_equal (guess, RS_KEEP) && is_reported (self, &command->set.fields[i]);
  }
  self->is_quiet = was_quiet;
  gtk_widget_set_visible (self->unread, is_guessing);

  g_autofree char *after = rs_command_form_dup_words (self);

  return g_strcmp0 (before, after) != 0;
}

static void
on_control_changed (GtkWidget *control)
{
  RsCommandForm *self = RS_COMMAND_FORM (gtk_widget_get_ancestor (control, RS_TYPE_COMMAND_FORM));

  if (!self || self->is_quiet)
    return;
  for (guint i = 0; i < RS_MESSAGE_FIELDS_MAX; i++)
    self->is_own[i] |= self->controls[i] == control;
  rs_command_form_refill (self);
  emit_changed (self);
}

static void
on_read (RsCommandForm *self)
{
  g_autofree char *words = g_strconcat ("get ", self->chosen.command->name, NULL);

  g_signal_emit_by_name (self, "read", words);
}

/* The first row of the chosen command that is written as the list of layouts shows. */
static const RsCommand *
find_layout (RsCommandForm *self, const Choice *choice)
{
  for (const RsCommand *row = choice->command; row->name == choice->command->name; row++) {
    g_autofree char *usage = rs_usage_line (row, choice->verb);

    if (rs_command_message (row, choice->verb) && g_str_equal (usage, rs_choice_text (self->layout)))
      return row;
  }
  return choice->command;
}

static void
show_fields (RsCommandForm *self)
{
  GtkListBoxRow *row = gtk_list_box_get_selected_row (self->list);
  const Choice *choice = row ? g_object_get_data (G_OBJECT (row), "choice") : NULL;
  int rows = 0;

  self->chosen = choice ? (Choice){ find_layout (self, choice), choice->verb } : (Choice){ NULL };
  memset (self->controls, 0, sizeof self->controls);
  memset (self->is_own, 0, sizeof self->is_own);
  rs_grid_trim (self->fields, 0);
  if (choice) {
    const RsMessage *message = rs_command_message (self->chosen.command, self->chosen.verb);

    RS_FOR_EACH_FIELD (field, message) {
      GtkWidget **control = &self->controls[field - message->fields];
      g_autofree char *name = field->unit ? g_strdup_printf ("%s (%s)", field->name, field->unit) : NULL;

      if (field->flags & RS_FIELD_RESERVED && (field->type == RS_FIELD_NUMBER || !field->min))
        continue;
      *control = rs_field_control_new (field, on_control_changed);
      rs_grid_label (self->fields, 0, rows, name ? name : field->name, NULL);
      gtk_grid_attach (self->fields, *control, 1, rows++, 1, 1);
    }
  }
  rs_grid_trim (self->fields, rows);
  gtk_widget_set_visible (self->field_scroller, rows > 0);
  gtk_scrolled_window_set_min_content_height (GTK_SCROLLED_WINDOW (self->field_scroller),
                                              MIN (rows, FIELDS_IN_VIEW) * FIELD_HEIGHT);
  self->n_controls = rows;
  rs_command_form_refill (self);
  emit_changed (self);
}

static void
on_row_selected (RsCommandForm *self, GtkListBoxRow *selected)
{
  const Choice *choice = selected ? g_object_get_data (G_OBJECT (selected), "choice") : NULL;
  g_autoptr (GPtrArray) usages = g_ptr_array_new_null_terminated (1, g_free, TRUE);

  for (const RsCommand *row = choice ? choice->command : NULL; row && row->name == choice->command->name;
       row++) {
    g_autofree char *usage = rs_usage_line (row, choice->verb);

    if (rs_command_message (row, choice->verb) &&
        !g_ptr_array_find_with_equal_func (usages, usage, g_str_equal, NULL))
      g_ptr_array_add (usages, g_steal_pointer (&usage));
  }

  g_autoptr (GtkStringList) layouts = gtk_string_list_new ((const char *const *) usages->pdata);

  g_signal_handlers_block_by_func (self->layout, show_fields, self);
  gtk_drop_down_set_model (self->layout, G_LIST_MODEL (layouts));
  g_signal_handlers_unblock_by_func (self->layout, show_fields, self);
  gtk_widget_set_visible (GTK_WIDGET (self->layout), usages->len > 1);
  show_fields (self);
}

char *
rs_command_form_dup_words (RsCommandForm *self)
{
  const RsCommand *command = self->chosen.command;

  if (!command)
    return NULL;

  const RsMessage *message = rs_command_message (command, self->chosen.verb);
  GString *words = g_string_new (NULL);

  g_string_printf (words, "%s %s", rs_verb_name (self->chosen.verb), command->name);
  RS_FOR_EACH_FIELD (field, message) {
    GtkWidget *control = self->controls[field - message->fields];
    g_autofree char *word = control ? rs_field_control_dup_word (control) : NULL;

    if (word)
      g_string_append_printf (words, " %s=%s", field->name, word);
  }
  return g_string_free (words, FALSE);
}

/* Each word of the search is the verb, or stands in the command. */
static gboolean
matches (GtkListBoxRow *row, gpointer user_data)
{
  RsCommandForm *self = user_data;
  const Choice *choice = g_object_get_data (G_OBJECT (row), "choice");
  g_auto (GStrv) words = g_strsplit (gtk_editable_get_text (self->search), " ", -1);

  if (row == self->shown)
    return TRUE;
  for (char **word = words; *word; word++) {
    gboolean is_verb = !g_ascii_strcasecmp (*word, "get") || !g_ascii_strcasecmp (*word, "set");

    if (is_verb ? g_ascii_strcasecmp (*word, rs_verb_name (choice->verb)) != 0
                : **word && !rs_catalog_matches (choice->command, *word))
      return FALSE;
  }
  return TRUE;
}

/* 0 for a row that the search hides; more if its name starts with the last word, and most if it is that. */
static int
rank (RsCommandForm *self, GtkListBoxRow *row)
{
  const char *search = gtk_editable_get_text (self->search), *space = strrchr (search, ' ');
  const char *word = space ? space + 1 : search;
  const Choice *choice = g_object_get_data (G_OBJECT (row), "choice");

  if (!matches (row, self))
    return 0;
  return 1 + !g_ascii_strncasecmp (choice->command->name, word, strlen (word)) +
         !g_ascii_strcasecmp (choice->command->name, word);
}

static void
on_search (RsCommandForm *self)
{
  GtkListBoxRow *row, *best = NULL;

  self->shown = NULL;
  gtk_list_box_invalidate_filter (self->list);
  for (int i = 0; (row = gtk_list_box_get_row_at_index (self->list, i)); i++)
    if (rank (self, row) > (best ? rank (self, best) : 0))
      best = row;
  if (best == gtk_list_box_get_selected_row (self->list))
    emit_changed (self);
  gtk_list_box_select_row (self->list, best);
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);
}

void
rs_command_form_search (RsCommandForm *self)
{
  if (self->is_quiet)
    return;
  on_search (self);
  g_signal_emit_by_name (self, "searched", gtk_editable_get_text (self->search));
}

void
rs_command_form_focus_search (RsCommandForm *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->search));
}

gboolean
rs_command_form_focus_fields (RsCommandForm *self)
{
  return self->n_controls && gtk_widget_child_focus (GTK_WIDGET (self->fields), GTK_DIR_TAB_FORWARD);
}

static void
add_row (RsCommandForm *self, Choice choice)
{
  g_autofree char *words = g_strdup_printf ("%s %s", rs_verb_name (choice.verb), choice.command->name);
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 10));
  GtkWidget *title = rs_label_new (choice.command->title, "subtitle");
  GtkWidget *row =
      g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", line, "tooltip-text", choice.command->title, NULL);

  gtk_label_set_ellipsize (GTK_LABEL (title), PANGO_ELLIPSIZE_END);
  gtk_box_append (line, rs_label_new (words, NULL));
  gtk_box_append (line, title);
  g_object_set_data_full (G_OBJECT (row), "choice", g_memdup2 (&choice, sizeof choice), g_free);
  /* Power is what everybody tries first. */
  gtk_list_box_insert (self->list, row, g_str_equal (choice.command->name, "power") ? (int) choice.verb : -1);
}

static void
fill_list (RsCommandForm *self)
{
  if (self->listed == self->protocol)
    return;
  self->listed = self->protocol;
  RS_FOR_EACH_COMMAND (command, self->protocol)
    for (RsVerb verb = RS_VERB_GET; verb <= RS_VERB_SET; verb++)
      if (rs_command_message (command, verb) &&
          rs_protocol_find_command (self->protocol, command->name, verb) == command)
        add_row (self, (Choice){ command, verb });
}

/* Hundreds of rows take a moment to make, so that waits until they are seen. */
static void
on_map (RsCommandForm *self)
{
  if (self->listed == self->protocol)
    return;
  fill_list (self);
  on_search (self);
}

void
rs_command_form_set_protocol (RsCommandForm *self, const RsProtocol *protocol)
{
  self->is_quiet = TRUE;
  gtk_editable_set_text (self->search, "");
  gtk_list_box_select_row (self->list, NULL);
  rs_list_box_clear (self->list);
  self->is_quiet = FALSE;
  self->protocol = protocol;
  self->listed = NULL;
  self->shown = NULL;
  emit_changed (self);
  if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    on_map (self);
}

static GtkListBoxRow *
find_row (RsCommandForm *self, const RsMeaning *meaning)
{
  GtkListBoxRow *row;

  for (int i = 0; (row = gtk_list_box_get_row_at_index (self->list, i)); i++) {
    const Choice *choice = g_object_get_data (G_OBJECT (row), "choice");

    if (choice->command->name == meaning->command->name && choice->verb == meaning->verb)
      break;
  }
  return row;
}

static void
show_values (RsCommandForm *self, const RsValues *values)
{
  const RsMessage *message = rs_command_message (self->chosen.command, self->chosen.verb);

  RS_FOR_EACH_FIELD (field, message) {
    GtkWidget *control = self->controls[field - message->fields];
    const char *word = NULL;

    for (const RsValue *value = values->items; value < values->items + values->count; value++)
      if (value->field && !value->envelope && g_str_equal (value->field->name, field->name))
        word = value->word;
    if (control)
      rs_field_control_set_word (control, word);
    self->is_own[field - message->fields] = TRUE;
  }
  gtk_widget_set_visible (self->unread, FALSE);
}

/* A row's place is known only after the next layout. */
static gboolean
reveal_shown (GtkWidget *widget, GdkFrameClock *clock, gpointer user_data)
{
  RsCommandForm *self = RS_COMMAND_FORM (widget);
  graphene_rect_t bounds;

  if (user_data)
    gtk_widget_add_tick_callback (widget, reveal_shown, NULL, NULL);
  else if (self->shown &&
           gtk_widget_compute_bounds (GTK_WIDGET (self->shown), GTK_WIDGET (self->list), &bounds))
    gtk_adjustment_clamp_page (gtk_scrolled_window_get_vadjustment (self->scroller), bounds.origin.y,
                               bounds.origin.y + bounds.size.height);
  return G_SOURCE_REMOVE;
}

void
rs_command_form_show (RsCommandForm *self, const RsMeaning *meaning, const RsValues *values)
{
  fill_list (self);
  self->is_quiet = TRUE;
  self->shown = meaning ? find_row (self, meaning) : NULL;
  gtk_list_box_invalidate_filter (self->list);
  gtk_list_box_select_row (self->list, self->shown);
  if (self->shown) {
    g_autofree char *usage = rs_usage_line (meaning->command, meaning->verb);

    rs_choice_select (self->layout, usage);
    show_values (self, values);
    gtk_widget_add_tick_callback (GTK_WIDGET (self), reveal_shown, self, NULL);
  }
  self->is_quiet = FALSE;
}

void
rs_command_form_set_memory (RsCommandForm *self, RsMemory memory)
{
  self->memory = memory;
}

static void
rs_command_form_dispose (GObject *object)
{
  RsCommandForm *self = RS_COMMAND_FORM (object);

  /* The list drops its selection as it goes, when the fields may be gone already. */
  if (self->list) {
    g_signal_handlers_disconnect_by_data (self->list, self);
    g_signal_handlers_disconnect_by_data (self->layout, self);
  }
  self->list = NULL;
  G_OBJECT_CLASS (rs_command_form_parent_class)->dispose (object);
}

static void
rs_command_form_class_init (RsCommandFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = rs_command_form_dispose;
  g_signal_new ("changed", RS_TYPE_COMMAND_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("searched", RS_TYPE_COMMAND_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_STRING);
  g_signal_new ("read", RS_TYPE_COMMAND_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_STRING);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("send/command-form"));
  gtk_widget_class_bind_template_child (widget_class, RsCommandForm, unread);
  gtk_widget_class_bind_template_child (widget_class, RsCommandForm, search);
  gtk_widget_class_bind_template_child (widget_class, RsCommandForm, scroller);
  gtk_widget_class_bind_template_child (widget_class, RsCommandForm, list);
  gtk_widget_class_bind_template_child (widget_class, RsCommandForm, layout);
  gtk_widget_class_bind_template_child (widget_class, RsCommandForm, field_scroller);
  gtk_widget_class_bind_template_child (widget_class, RsCommandForm, fields);
  gtk_widget_class_bind_template_callback (widget_class, on_map);
  gtk_widget_class_bind_template_callback (widget_class, rs_command_form_search);
  gtk_widget_class_bind_template_callback (widget_class, on_read);
  gtk_widget_class_bind_template_callback (widget_class, on_row_selected);
  gtk_widget_class_bind_template_callback (widget_class, show_fields);
}

static void
rs_command_form_init (RsCommandForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_list_box_set_filter_func (self->list, matches, self, NULL);
}
