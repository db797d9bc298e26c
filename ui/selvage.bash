# bash completion for selvage

# The program says what may come next, a line for each: a suffix of a file's name, an option or a word.
_selvage() {
    local cur prev words cword split line suffixes=
    _init_completion -s || return
    local first=${words[1]}
    ((cword > 1)) || first=

    while read -r line; do
        case $line in
        .*) suffixes+="|${line#.}" ;;
        -*) [[ $cur == -* && $line == "$cur"* ]] && COMPREPLY+=("$line") ;;
        *) [[ $line == "$cur"* ]] && COMPREPLY+=("$line") ;;
        esac
    done < <("$1" --complete "$first" "$prev" 2>/dev/null)
    [[ -z $suffixes || $cur == -* ]] || _filedir "@(${suffixes#|})"
}

complete -F _selvage selvage
