
# The commands of plugins are known only at run time.
function _tenon_with_commands() {
  local i options=()
  for ((i = 1; i < COMP_CWORD; i++)); do
    case ${COMP_WORDS[i]} in
      --plugins | --plugin) options+=("${COMP_WORDS[i]}" "${COMP_WORDS[i + 1]/#\~/$HOME}") ;;
      run)
        COMPREPLY=()
        if ((i == COMP_CWORD - 1)) && [[ ${COMP_WORDS[COMP_CWORD]} != -* ]]; then
          local name rest
          while read -r name rest; do
            [[ $name == "${COMP_WORDS[COMP_CWORD]}"* ]] && COMPREPLY+=("$name")
          done < <("${COMP_WORDS[0]/#\~/$HOME}" "${options[@]}" run --list 2>/dev/null)
          return 0
        fi
        ((i < COMP_CWORD - 1)) && return 0
        ;;
    esac
  done
  _complete_tenon
}
complete -F _tenon_with_commands -o default tenon
