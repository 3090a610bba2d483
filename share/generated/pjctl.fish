# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_pjctl_global_optspecs
    string join \n h/help V/version
end

function __fish_pjctl_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_pjctl_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_pjctl_using_subcommand
    set -l cmd (__fish_pjctl_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c pjctl -n "__fish_pjctl_needs_command" -s h -l help -d 'Print help'
complete -c pjctl -n "__fish_pjctl_needs_command" -s V -l version -d 'Print version'
complete -c pjctl -n "__fish_pjctl_needs_command" -f -a "setup" -d 'Find the printer and make its CUPS queue, or move its queue to this driver'
complete -c pjctl -n "__fish_pjctl_needs_command" -f -a "doctor" -d 'Find out why nothing prints'
complete -c pjctl -n "__fish_pjctl_needs_command" -f -a "preview" -d 'Save as PNG files exactly what would print, with no printer or queue'
complete -c pjctl -n "__fish_pjctl_needs_command" -f -a "list" -d 'List the printers on USB and on the local network'
complete -c pjctl -n "__fish_pjctl_needs_command" -f -a "status" -d 'Show a printer\'s model, paper, battery and errors'
complete -c pjctl -n "__fish_pjctl_needs_command" -f -a "simulate" -d 'Run a virtual printer that saves each page as a PNG file'
complete -c pjctl -n "__fish_pjctl_needs_command" -f -a "decode" -d 'List the commands in a file of printer data, and optionally save its pages'
complete -c pjctl -n "__fish_pjctl_needs_command" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c pjctl -n "__fish_pjctl_using_subcommand setup" -l uri -d 'The printer\'s device URI [default: the printer that is found]' -r
complete -c pjctl -n "__fish_pjctl_using_subcommand setup" -l model -d 'The printer\'s model [default: what the printer says]' -r -f -a "PJ-622\t''
PJ-623\t''
PJ-662\t''
PJ-663\t''
PJ-673\t''
PJ-722\t''
PJ-723\t''
PJ-762\t''
PJ-763\t''
PJ-763MFi\t''
PJ-773\t''
PJ-822\t''
PJ-823\t''
PJ-862\t''
PJ-863\t''
PJ-883\t''"
complete -c pjctl -n "__fish_pjctl_using_subcommand setup" -l name -d 'The queue to make or change [default: the printer\'s own queues, or a new one named after the model]' -r
complete -c pjctl -n "__fish_pjctl_using_subcommand setup" -l media-type -d 'The kind of paper that is loaded [default: CutSheet, or what the queue has]' -r -f -a "CutSheet\t''
Roll\t''
Perforated\t''
PerforatedRetract\t''"
complete -c pjctl -n "__fish_pjctl_using_subcommand setup" -s y -l yes -d 'Change an existing queue without asking'
complete -c pjctl -n "__fish_pjctl_using_subcommand setup" -s h -l help -d 'Print help'
complete -c pjctl -n "__fish_pjctl_using_subcommand doctor" -s h -l help -d 'Print help'
complete -c pjctl -n "__fish_pjctl_using_subcommand preview" -l model -d 'The printer to show it for' -r -f -a "PJ-622\t''
PJ-623\t''
PJ-662\t''
PJ-663\t''
PJ-673\t''
PJ-722\t''
PJ-723\t''
PJ-762\t''
PJ-763\t''
PJ-763MFi\t''
PJ-773\t''
PJ-822\t''
PJ-823\t''
PJ-862\t''
PJ-863\t''
PJ-883\t''"
complete -c pjctl -n "__fish_pjctl_using_subcommand preview" -s o -d 'A print option, as for lp; can be repeated. The default paper is the system\'s' -r
complete -c pjctl -n "__fish_pjctl_using_subcommand preview" -l out -d 'Save each page in this folder as a PNG file' -r -F
complete -c pjctl -n "__fish_pjctl_using_subcommand preview" -s h -l help -d 'Print help'
complete -c pjctl -n "__fish_pjctl_using_subcommand list" -l json -d 'Print a JSON array'
complete -c pjctl -n "__fish_pjctl_using_subcommand list" -s h -l help -d 'Print help'
complete -c pjctl -n "__fish_pjctl_using_subcommand status" -l json -d 'Print a JSON object'
complete -c pjctl -n "__fish_pjctl_using_subcommand status" -s h -l help -d 'Print help'
complete -c pjctl -n "__fish_pjctl_using_subcommand simulate" -l model -d 'The printer to act as' -r -f -a "PJ-622\t''
PJ-623\t''
PJ-662\t''
PJ-663\t''
PJ-673\t''
PJ-722\t''
PJ-723\t''
PJ-762\t''
PJ-763\t''
PJ-763MFi\t''
PJ-773\t''
PJ-822\t''
PJ-823\t''
PJ-862\t''
PJ-863\t''
PJ-883\t''"
complete -c pjctl -n "__fish_pjctl_using_subcommand simulate" -l listen -d 'The address and port to listen on; port 0 picks a free one' -r
complete -c pjctl -n "__fish_pjctl_using_subcommand simulate" -l pty -d 'Serve a pseudo-terminal instead, and make PATH a symbolic link to it' -r -F
complete -c pjctl -n "__fish_pjctl_using_subcommand simulate" -l out -d 'Save each page in this folder as a PNG file' -r -F
complete -c pjctl -n "__fish_pjctl_using_subcommand simulate" -l media-type -d 'The kind of paper to draw on [default: worked out from the data]' -r -f -a "CutSheet\t''
Roll\t''
Perforated\t''
PerforatedRetract\t''"
complete -c pjctl -n "__fish_pjctl_using_subcommand simulate" -l feed-alignment -d 'Where custom paper sits in the slot [default: Center]' -r -f -a "Center\t''
Left\t''"
complete -c pjctl -n "__fish_pjctl_using_subcommand simulate" -l status -d 'How it gives its status' -r -f -a "inband\t'On the link that carries the data'
snmp\t'Only by SNMP, as the Wi-Fi models do'
mute\t'Not at all'"
complete -c pjctl -n "__fish_pjctl_using_subcommand simulate" -l snmp-port -d 'The UDP port for --status snmp; 0 picks a free one [default: the number of the TCP port]' -r
complete -c pjctl -n "__fish_pjctl_using_subcommand simulate" -l battery -d 'Run on a battery with this charge [default: on mains power]' -r -f -a "full\t''
half\t''
low\t''
empty\t''"
complete -c pjctl -n "__fish_pjctl_using_subcommand simulate" -l page-time -d 'How long it is busy after each form feed' -r
complete -c pjctl -n "__fish_pjctl_using_subcommand simulate" -l raw -d 'Append data that is no raster job to this file, instead of rejecting it' -r -F
complete -c pjctl -n "__fish_pjctl_using_subcommand simulate" -l fault -d 'Script a fault; can be repeated. SIGUSR1 ends one early [kinds: no-paper, paper-end, battery-empty, unknown-error, power-off, disconnect, cooling, stall, lost-result, no-result, noise, pieces, stale]' -r
complete -c pjctl -n "__fish_pjctl_using_subcommand simulate" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c pjctl -n "__fish_pjctl_using_subcommand decode" -l out -d 'Save each page in this folder as a PNG file' -r -F
complete -c pjctl -n "__fish_pjctl_using_subcommand decode" -l model -d 'The printer that the data is for [default: a PJ-800 whose resolution fits the data]' -r -f -a "PJ-622\t''
PJ-623\t''
PJ-662\t''
PJ-663\t''
PJ-673\t''
PJ-722\t''
PJ-723\t''
PJ-762\t''
PJ-763\t''
PJ-763MFi\t''
PJ-773\t''
PJ-822\t''
PJ-823\t''
PJ-862\t''
PJ-863\t''
PJ-883\t''"
complete -c pjctl -n "__fish_pjctl_using_subcommand decode" -l media-type -d 'The kind of paper to draw on [default: worked out from the data]' -r -f -a "CutSheet\t''
Roll\t''
Perforated\t''
PerforatedRetract\t''"
complete -c pjctl -n "__fish_pjctl_using_subcommand decode" -l feed-alignment -d 'Where custom paper sits in the slot [default: Center]' -r -f -a "Center\t''
Left\t''"
complete -c pjctl -n "__fish_pjctl_using_subcommand decode" -s h -l help -d 'Print help'
complete -c pjctl -n "__fish_pjctl_using_subcommand help; and not __fish_seen_subcommand_from setup doctor preview list status simulate decode help" -f -a "setup" -d 'Find the printer and make its CUPS queue, or move its queue to this driver'
complete -c pjctl -n "__fish_pjctl_using_subcommand help; and not __fish_seen_subcommand_from setup doctor preview list status simulate decode help" -f -a "doctor" -d 'Find out why nothing prints'
complete -c pjctl -n "__fish_pjctl_using_subcommand help; and not __fish_seen_subcommand_from setup doctor preview list status simulate decode help" -f -a "preview" -d 'Save as PNG files exactly what would print, with no printer or queue'
complete -c pjctl -n "__fish_pjctl_using_subcommand help; and not __fish_seen_subcommand_from setup doctor preview list status simulate decode help" -f -a "list" -d 'List the printers on USB and on the local network'
complete -c pjctl -n "__fish_pjctl_using_subcommand help; and not __fish_seen_subcommand_from setup doctor preview list status simulate decode help" -f -a "status" -d 'Show a printer\'s model, paper, battery and errors'
complete -c pjctl -n "__fish_pjctl_using_subcommand help; and not __fish_seen_subcommand_from setup doctor preview list status simulate decode help" -f -a "simulate" -d 'Run a virtual printer that saves each page as a PNG file'
complete -c pjctl -n "__fish_pjctl_using_subcommand help; and not __fish_seen_subcommand_from setup doctor preview list status simulate decode help" -f -a "decode" -d 'List the commands in a file of printer data, and optionally save its pages'
complete -c pjctl -n "__fish_pjctl_using_subcommand help; and not __fish_seen_subcommand_from setup doctor preview list status simulate decode help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
