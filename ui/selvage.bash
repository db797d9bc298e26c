# bash completion for selvage

_selvage_words() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$*" -- "$cur")
}

_selvage_output() {
    case $1 in
    render) _filedir '@(png|jpg|jpeg)' ;;
    animate) _filedir '@(mp4|webm|gif|png|jpg)' ;;
    export) _filedir '@(selvage|scad|stl|3mf|obj)' ;;
    esac
}

_selvage() {
    local cur prev words cword split
    _init_completion -s || return
    local command=${words[1]} options=

    # A command's own help lists its options, each with the placeholder of its value if it takes one.
    if ((cword > 1)) && [[ $command == @(render|animate|export|info|bench) ]]; then
        options=$(LC_ALL=C "$1" "$command" --help 2>/dev/null | sed -n 's/^  \(-., \)\{0,1\}\(--[a-z-]* .\).*/\2/p')
    fi

    case $prev in
    -o | --output) _selvage_output "$command" ;;
    --depth) _filedir pfm ;;
    --rule) _selvage_words nonzero positive alternating-border parity ;;
    --view) _selvage_words default front back left right top bottom isometric ;;
    --style)
        _selvage_words shaded edges drawing hidden-lines xray wireframe coplanarity interference winding slices raw
        ;;
    --samples) _selvage_words 1 4 9 16 ;;
    --background) _selvage_words none white black ;;
    --engine) _selvage_words auto cpu gl ;;
    --method)
        _selvage_words auto avx512 avx2 portable list buckets array sbuffer coherent \
            peel-{2p,3p,list,array,kbuffer,plain} dual-{2p,list,array,kbuffer,plain}
        ;;
    *)
        [[ $prev == -D || $split == true || ($prev == --* && $options == *"$prev "[![:space:]]*) ]] && return
        if [[ $cur == -* && $options ]]; then
            _selvage_words "$(cut -d ' ' -f 1 <<<"$options")"
        elif [[ $cur == -* ]]; then
            _selvage_words --help --version --example -D
        else
            _filedir '@(selvage|scad|csg|stl|obj|ply|off|3mf)'
            ((cword > 1)) || _selvage_words render animate export info bench
        fi
        ;;
    esac
}

complete -F _selvage selvage
