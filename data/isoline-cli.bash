# shellcheck shell=bash
# Commands and options come from the program's own help.
_isoline_cli() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices=
    if ((COMP_CWORD == 1)); then
        choices=$("$1" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')
    elif [[ $before == --compression ]]; then
        choices="none standard smallest high"
    elif [[ $before == --detector ]]; then
        choices="multilead pan-tompkins moving-average"
    elif [[ $before == --results ]]; then
        choices="auto always never"
    elif [[ $word == -* ]]; then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -o -- '--[a-z][a-z-]*')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word" | sort -u)
}
complete -o default -F _isoline_cli isoline-cli
