# shellcheck shell=bash
# Bash completion for rsdump. It asks the program for everything, and so keeps up with its options and tables.
# The helpers print one candidate a line, and see the variables of _rsdump.

_rsdump_help() {
  "$program" ${command:+"$command"} --help 2>/dev/null
}

# The line of --help for an option, short or long.
_rsdump_help_line() {
  _rsdump_help | grep -m 1 -E -e "^  (-., )?$1[,= ]"
}

_rsdump_takes_value() {
  [[ $1 =~ ^--?[[:alpha:]-]+$ && $(_rsdump_help_line "$1") =~ ^\ \ (-.,\ )?--[a-z-]+= ]]
}

_rsdump_subcommands() {
  "$program" --help 2>/dev/null | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p'
}

_rsdump_protocols() {
  "$program" commands --complete 2>/dev/null
}

# Only the last word of a filter is completed: a name, or after == one of the name's values.
_rsdump_filter() {
  local name=
  [[ $line =~ ([a-z0-9_-]+)\ *[=!\<\>]=?\ *[a-z0-9-]*$ && ${BASH_REMATCH[1]} != --filter ]] && name=${BASH_REMATCH[1]}
  "$program" commands --filter ${name:+"$name"} 2>/dev/null
}

_rsdump_option_values() {
  local help
  help=$(_rsdump_help_line "$1")
  case $help in
  *--protocol=*)
    _rsdump_protocols
    [[ $current == */* || $current == .* ]] && _rsdump_files
    ;;
  *--filter=*) _rsdump_filter ;;
  *--format=*) "$program" --format '?' - </dev/null 2>&1 | sed 's/.*choose from //; s/, /\n/g' ;;
  *--fault=*) _rsdump_help | sed -n 's/^        \([a-z-]\+\) .*/\1/p' ;;
  *=PORT*)
    printf '%s\n' tcp: rfc2217: listen: pty:
    _rsdump_protocols | sed 's/^/sim:/'
    ;;
  *)
    # "text, json or csv"
    [[ $help =~ \ \ (([a-z0-9-]+,\ )*[a-z0-9-]+\ or\ [a-z0-9-]+) ]] &&
      sed 's/ or /\n/; s/, /\n/g' <<<"${BASH_REMATCH[1]}"
    ;;
  esac
  [[ $help == *=PORT* || $help == *=FILE* ]] && _rsdump_files
}

_rsdump_files() {
  compgen -f -- "$current"
}

# Sets command, protocol, arguments, and option if the word being completed is an option's value.
_rsdump_read_words() {
  local word
  if ((${#words[@]} > 0)) && _rsdump_subcommands | grep -qxF -e "${words[0]}"; then
    command=${words[0]}
    words=("${words[@]:1}")
  fi
  for word in "${words[@]}"; do
    if [[ $option ]]; then
      [[ $option == -p || $option == --protocol ]] && protocol=$word
      option=
    elif [[ $word == --protocol=* ]]; then
      protocol=${word#*=}
    elif _rsdump_takes_value "$word"; then
      option=$word
    elif [[ $word != -* ]]; then
      arguments+=("$word")
    fi
  done
}

_rsdump_candidates() {
  if [[ $option ]]; then
    _rsdump_option_values "$option"
  elif [[ $current == -* ]]; then
    _rsdump_help | sed -n 's/^  \(-., \)\?\(--[a-z-]*\).*/\2/p'
  elif [[ $command == protocols ]]; then
    _rsdump_protocols
  elif [[ $command == encode || $command == send ]]; then
    [[ $protocol ]] && "$program" commands --complete -p "$protocol" -- "${arguments[@]}" 2>/dev/null
  elif [[ $(_rsdump_help | sed -n 2p) == *FILE* ]]; then
    [[ $command || ${#words[@]} -gt 0 ]] || _rsdump_subcommands
    _rsdump_files
  fi
}

_rsdump() {
  local program=${1/#\~\//$HOME/} line=${COMP_LINE:0:COMP_POINT} current='' command='' protocol='' option=''
  local words arguments=() candidate replaced=${2//\\/}
  local quoted_filter='(-Y|--filter)[ =]+("[^"]*|'"'[^']*)\$"

  # COMP_WORDS is split at = and :, which are part of "brightness=55" and "sim:sicp". Without -r, "a\ b" is one word.
  # shellcheck disable=SC2162
  read -a words <<<"${line}."
  current=${words[-1]%.}
  words=("${words[@]:1:${#words[@]}-2}")
  _rsdump_read_words

  # Bash replaces only its own idea of the word, which may be shorter or, in quotes, longer.
  if [[ $line =~ $quoted_filter ]]; then
    option=-Y current=${line##*[!a-z0-9_-]}
  elif [[ $current == --*=* ]]; then
    option=${current%%=*} current=${current#*=}
  fi

  COMPREPLY=()
  while IFS= read -r candidate; do
    [[ $candidate == "$current"* ]] || continue
    if [[ $replaced == *"$current" ]]; then
      COMPREPLY+=("${replaced%"$current"}$candidate")
    else
      COMPREPLY+=("${candidate:${#current}-${#replaced}}")
    fi
    [[ -e $candidate ]] && compopt -o filenames 2>/dev/null
  done < <(_rsdump_candidates)
  [[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *[=:] ]] && compopt -o nospace 2>/dev/null
  return 0
}

complete -o bashdefault -F _rsdump rsdump
