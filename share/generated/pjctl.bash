_pjctl() {
    local i cur prev opts cmd
    COMPREPLY=()
    if [[ "${BASH_VERSINFO[0]}" -ge 4 ]]; then
        cur="$2"
    else
        cur="${COMP_WORDS[COMP_CWORD]}"
    fi
    prev="$3"
    cmd=""
    opts=""

    for i in "${COMP_WORDS[@]:0:COMP_CWORD}"
    do
        case "${cmd},${i}" in
            ",$1")
                cmd="pjctl"
                ;;
            pjctl,calibrate)
                cmd="pjctl__subcmd__calibrate"
                ;;
            pjctl,clean)
                cmd="pjctl__subcmd__clean"
                ;;
            pjctl,decode)
                cmd="pjctl__subcmd__decode"
                ;;
            pjctl,doctor)
                cmd="pjctl__subcmd__doctor"
                ;;
            pjctl,firmware-version)
                cmd="pjctl__subcmd__firmware__subcmd__version"
                ;;
            pjctl,help)
                cmd="pjctl__subcmd__help"
                ;;
            pjctl,list)
                cmd="pjctl__subcmd__list"
                ;;
            pjctl,paper)
                cmd="pjctl__subcmd__paper"
                ;;
            pjctl,preview)
                cmd="pjctl__subcmd__preview"
                ;;
            pjctl,report)
                cmd="pjctl__subcmd__report"
                ;;
            pjctl,reset)
                cmd="pjctl__subcmd__reset"
                ;;
            pjctl,self-test)
                cmd="pjctl__subcmd__self__subcmd__test"
                ;;
            pjctl,settings)
                cmd="pjctl__subcmd__settings"
                ;;
            pjctl,setup)
                cmd="pjctl__subcmd__setup"
                ;;
            pjctl,share)
                cmd="pjctl__subcmd__share"
                ;;
            pjctl,simulate)
                cmd="pjctl__subcmd__simulate"
                ;;
            pjctl,status)
                cmd="pjctl__subcmd__status"
                ;;
            pjctl,template)
                cmd="pjctl__subcmd__template"
                ;;
            pjctl__subcmd__help,calibrate)
                cmd="pjctl__subcmd__help__subcmd__calibrate"
                ;;
            pjctl__subcmd__help,clean)
                cmd="pjctl__subcmd__help__subcmd__clean"
                ;;
            pjctl__subcmd__help,decode)
                cmd="pjctl__subcmd__help__subcmd__decode"
                ;;
            pjctl__subcmd__help,doctor)
                cmd="pjctl__subcmd__help__subcmd__doctor"
                ;;
            pjctl__subcmd__help,firmware-version)
                cmd="pjctl__subcmd__help__subcmd__firmware__subcmd__version"
                ;;
            pjctl__subcmd__help,help)
                cmd="pjctl__subcmd__help__subcmd__help"
                ;;
            pjctl__subcmd__help,list)
                cmd="pjctl__subcmd__help__subcmd__list"
                ;;
            pjctl__subcmd__help,paper)
                cmd="pjctl__subcmd__help__subcmd__paper"
                ;;
            pjctl__subcmd__help,preview)
                cmd="pjctl__subcmd__help__subcmd__preview"
                ;;
            pjctl__subcmd__help,report)
                cmd="pjctl__subcmd__help__subcmd__report"
                ;;
            pjctl__subcmd__help,reset)
                cmd="pjctl__subcmd__help__subcmd__reset"
                ;;
            pjctl__subcmd__help,self-test)
                cmd="pjctl__subcmd__help__subcmd__self__subcmd__test"
                ;;
            pjctl__subcmd__help,settings)
                cmd="pjctl__subcmd__help__subcmd__settings"
                ;;
            pjctl__subcmd__help,setup)
                cmd="pjctl__subcmd__help__subcmd__setup"
                ;;
            pjctl__subcmd__help,share)
                cmd="pjctl__subcmd__help__subcmd__share"
                ;;
            pjctl__subcmd__help,simulate)
                cmd="pjctl__subcmd__help__subcmd__simulate"
                ;;
            pjctl__subcmd__help,status)
                cmd="pjctl__subcmd__help__subcmd__status"
                ;;
            pjctl__subcmd__help,template)
                cmd="pjctl__subcmd__help__subcmd__template"
                ;;
            pjctl__subcmd__help__subcmd__settings,export)
                cmd="pjctl__subcmd__help__subcmd__settings__subcmd__export"
                ;;
            pjctl__subcmd__help__subcmd__settings,get)
                cmd="pjctl__subcmd__help__subcmd__settings__subcmd__get"
                ;;
            pjctl__subcmd__help__subcmd__settings,import)
                cmd="pjctl__subcmd__help__subcmd__settings__subcmd__import"
                ;;
            pjctl__subcmd__help__subcmd__settings,list)
                cmd="pjctl__subcmd__help__subcmd__settings__subcmd__list"
                ;;
            pjctl__subcmd__help__subcmd__settings,set)
                cmd="pjctl__subcmd__help__subcmd__settings__subcmd__set"
                ;;
            pjctl__subcmd__help__subcmd__template,delete-all)
                cmd="pjctl__subcmd__help__subcmd__template__subcmd__delete__subcmd__all"
                ;;
            pjctl__subcmd__help__subcmd__template,get)
                cmd="pjctl__subcmd__help__subcmd__template__subcmd__get"
                ;;
            pjctl__subcmd__help__subcmd__template,print)
                cmd="pjctl__subcmd__help__subcmd__template__subcmd__print"
                ;;
            pjctl__subcmd__help__subcmd__template,set)
                cmd="pjctl__subcmd__help__subcmd__template__subcmd__set"
                ;;
            pjctl__subcmd__settings,export)
                cmd="pjctl__subcmd__settings__subcmd__export"
                ;;
            pjctl__subcmd__settings,get)
                cmd="pjctl__subcmd__settings__subcmd__get"
                ;;
            pjctl__subcmd__settings,help)
                cmd="pjctl__subcmd__settings__subcmd__help"
                ;;
            pjctl__subcmd__settings,import)
                cmd="pjctl__subcmd__settings__subcmd__import"
                ;;
            pjctl__subcmd__settings,list)
                cmd="pjctl__subcmd__settings__subcmd__list"
                ;;
            pjctl__subcmd__settings,set)
                cmd="pjctl__subcmd__settings__subcmd__set"
                ;;
            pjctl__subcmd__settings__subcmd__help,export)
                cmd="pjctl__subcmd__settings__subcmd__help__subcmd__export"
                ;;
            pjctl__subcmd__settings__subcmd__help,get)
                cmd="pjctl__subcmd__settings__subcmd__help__subcmd__get"
                ;;
            pjctl__subcmd__settings__subcmd__help,help)
                cmd="pjctl__subcmd__settings__subcmd__help__subcmd__help"
                ;;
            pjctl__subcmd__settings__subcmd__help,import)
                cmd="pjctl__subcmd__settings__subcmd__help__subcmd__import"
                ;;
            pjctl__subcmd__settings__subcmd__help,list)
                cmd="pjctl__subcmd__settings__subcmd__help__subcmd__list"
                ;;
            pjctl__subcmd__settings__subcmd__help,set)
                cmd="pjctl__subcmd__settings__subcmd__help__subcmd__set"
                ;;
            pjctl__subcmd__template,delete-all)
                cmd="pjctl__subcmd__template__subcmd__delete__subcmd__all"
                ;;
            pjctl__subcmd__template,get)
                cmd="pjctl__subcmd__template__subcmd__get"
                ;;
            pjctl__subcmd__template,help)
                cmd="pjctl__subcmd__template__subcmd__help"
                ;;
            pjctl__subcmd__template,print)
                cmd="pjctl__subcmd__template__subcmd__print"
                ;;
            pjctl__subcmd__template,set)
                cmd="pjctl__subcmd__template__subcmd__set"
                ;;
            pjctl__subcmd__template__subcmd__help,delete-all)
                cmd="pjctl__subcmd__template__subcmd__help__subcmd__delete__subcmd__all"
                ;;
            pjctl__subcmd__template__subcmd__help,get)
                cmd="pjctl__subcmd__template__subcmd__help__subcmd__get"
                ;;
            pjctl__subcmd__template__subcmd__help,help)
                cmd="pjctl__subcmd__template__subcmd__help__subcmd__help"
                ;;
            pjctl__subcmd__template__subcmd__help,print)
                cmd="pjctl__subcmd__template__subcmd__help__subcmd__print"
                ;;
            pjctl__subcmd__template__subcmd__help,set)
                cmd="pjctl__subcmd__template__subcmd__help__subcmd__set"
                ;;
            *)
                ;;
        esac
    done

    case "${cmd}" in
        pjctl)
            opts="-h -V --help --version setup paper share doctor report preview list status settings template self-test clean calibrate firmware-version reset simulate decode help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 1 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__calibrate)
            opts="-h --uri --model --output --save --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__clean)
            opts="-h --uri --model --output --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__decode)
            opts="-h --out --model --replay --media-type --feed-alignment --stored-paper --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --out)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                --media-type)
                    COMPREPLY=($(compgen -W "CutSheet Roll Perforated PerforatedRetract" -- "${cur}"))
                    return 0
                    ;;
                --feed-alignment)
                    COMPREPLY=($(compgen -W "Center Left" -- "${cur}"))
                    return 0
                    ;;
                --stored-paper)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__doctor)
            opts="-h --uri --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__firmware__subcmd__version)
            opts="-h --uri --model --output --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "MW-145BT MW-260 PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help)
            opts="setup paper share doctor report preview list status settings template self-test clean calibrate firmware-version reset simulate decode help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__calibrate)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__clean)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__decode)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__doctor)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__firmware__subcmd__version)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__help)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__list)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__paper)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__preview)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__report)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__reset)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__self__subcmd__test)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__settings)
            opts="list get set export import"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__settings__subcmd__export)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__settings__subcmd__get)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__settings__subcmd__import)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__settings__subcmd__list)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__settings__subcmd__set)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__setup)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__share)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__simulate)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__status)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__template)
            opts="print get set delete-all"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__template__subcmd__delete__subcmd__all)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__template__subcmd__get)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__template__subcmd__print)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__help__subcmd__template__subcmd__set)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__list)
            opts="-h --json --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__paper)
            opts="-h --uri --type --media-type --gap --mark-length --mark-offset --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --media-type)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --type)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --gap)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --mark-length)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --mark-offset)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__preview)
            opts="-o -h --uri --model --out --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                -o)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --out)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__report)
            opts="-h --uri --model --output --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__reset)
            opts="-y -h --uri --model --output --yes --device-settings --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__self__subcmd__test)
            opts="-h --uri --model --output --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__settings)
            opts="-h --help list get set export import help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__settings__subcmd__export)
            opts="-h --uri --model --output --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "MW-145BT MW-260 PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__settings__subcmd__get)
            opts="-h --uri --json --show-pin --model --output --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "MW-145BT MW-260 PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__settings__subcmd__help)
            opts="list get set export import help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__settings__subcmd__help__subcmd__export)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__settings__subcmd__help__subcmd__get)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__settings__subcmd__help__subcmd__help)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__settings__subcmd__help__subcmd__import)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__settings__subcmd__help__subcmd__list)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__settings__subcmd__help__subcmd__set)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__settings__subcmd__import)
            opts="-h --uri --model --output --skip-missing --save --no-save --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "MW-145BT MW-260 PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__settings__subcmd__list)
            opts="-h --model --json --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --model)
                    COMPREPLY=($(compgen -W "MW-145BT MW-260 PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__settings__subcmd__set)
            opts="-h --uri --model --output --save --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "MW-145BT MW-260 PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__setup)
            opts="-y -h --uri --model --name --media-type --yes --renew --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                --name)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --media-type)
                    COMPREPLY=($(compgen -W "CutSheet Roll Perforated PerforatedRetract" -- "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__share)
            opts="-o -h --uri --model --name --option --allow-origin --password --off --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                --name)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --option)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -o)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --allow-origin)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__simulate)
            opts="-h --model --listen --pty --out --media-type --feed-alignment --stored-paper --status --snmp-port --battery --page-time --speed --buffer --habit --raw --fault --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --model)
                    COMPREPLY=($(compgen -W "PJ-622 PJ-623 PJ-662 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                --listen)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --pty)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --out)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --media-type)
                    COMPREPLY=($(compgen -W "CutSheet Roll Perforated PerforatedRetract" -- "${cur}"))
                    return 0
                    ;;
                --feed-alignment)
                    COMPREPLY=($(compgen -W "Center Left" -- "${cur}"))
                    return 0
                    ;;
                --stored-paper)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --status)
                    COMPREPLY=($(compgen -W "inband snmp mute" -- "${cur}"))
                    return 0
                    ;;
                --snmp-port)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --battery)
                    COMPREPLY=($(compgen -W "full half low empty" -- "${cur}"))
                    return 0
                    ;;
                --page-time)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --speed)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --buffer)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --habit)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --raw)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --fault)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__status)
            opts="-h --uri --json --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__template)
            opts="-h --help print get set delete-all help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__template__subcmd__delete__subcmd__all)
            opts="-y -h --uri --model --output --yes --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__template__subcmd__get)
            opts="-h --uri --json --model --output --show-pin --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "MW-145BT MW-260 PJ-623 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__template__subcmd__help)
            opts="print get set delete-all help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__template__subcmd__help__subcmd__delete__subcmd__all)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__template__subcmd__help__subcmd__get)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__template__subcmd__help__subcmd__help)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__template__subcmd__help__subcmd__print)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__template__subcmd__help__subcmd__set)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__template__subcmd__print)
            opts="-h --number --field --copies --line-spacing --csv --from-row --header-row --delimiter --encoding --code-page --prefix --uri --model --output --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --number)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --field)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --copies)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --line-spacing)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --csv)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --from-row)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --header-row)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --delimiter)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --code-page)
                    COMPREPLY=($(compgen -W "brother windows-1250 windows-1252" -- "${cur}"))
                    return 0
                    ;;
                --prefix)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "MW-145BT MW-260 PJ-623 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        pjctl__subcmd__template__subcmd__set)
            opts="-h --uri --model --output --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --uri)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "MW-145BT MW-260 PJ-623 PJ-663 PJ-673 PJ-722 PJ-723 PJ-762 PJ-763 PJ-763MFi PJ-773 PJ-822 PJ-823 PJ-862 PJ-863 PJ-883 RJ-2030 RJ-2050 RJ-2140 RJ-2150 RJ-3050 RJ-3150 RJ-3050Ai RJ-3150Ai RJ-3230B RJ-3250WB RJ-4030 RJ-4030Ai RJ-4040 RJ-4230B RJ-4250WB" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
    esac
}

if [[ "${BASH_VERSINFO[0]}" -eq 4 && "${BASH_VERSINFO[1]}" -ge 4 || "${BASH_VERSINFO[0]}" -gt 4 ]]; then
    complete -F _pjctl -o nosort -o bashdefault -o default pjctl
else
    complete -F _pjctl -o bashdefault -o default pjctl
fi
