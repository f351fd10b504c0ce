# Has glmark2 check its scenes against its own reference values, through Zink. Six of its 33 scenes have none.

source "$(dirname "$0")/zink.sh"
glmark2 --validate --off-screen | tee report.txt
grep --quiet 'GL_VERSION: *4.6' report.txt
[[ $(grep --count 'Validation: Success' report.txt) -ge 27 && $(grep --count 'Validation: Failure' report.txt) == 0 ]]
grep 'Validation:' report.txt >scenes.verdicts
