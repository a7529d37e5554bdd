#!/usr/bin/env bash
# seeds.sh PANELSIM FOLDER: writes the first inputs of each fuzz target to FOLDER/TARGET.
set -euo pipefail
export LC_ALL=C
tool=$1
seeds=$2
root=$(dirname "${BASH_SOURCE[0]}")/../..
boards=("$root"/models/boards/*.ini)

byte() {
    printf '%b' "\\x$(printf %02x "$1")"
}

capture_seeds() {
    local folder=$seeds/capture
    cp "$root"/traces/examples/*.bus "$folder"
    printf '%s\n' 'format 1' 'bus spi4 clock=10MHz' 'pin rst=1' 'wait 1us' 'cmd 3A 55' 'cmd 2C' 'fill F800 2' \
        >"$folder/small.bus"
    "$tool" convert "$folder/small.bus" "$folder/small.vcd"
    "$tool" convert "$folder/small.bus" "$folder/small.sr" --rate 50MHz
    # Status 1 is for findings, and the recording is still written.
    "$tool" replay "$folder/small.bus" --board ea-tft028 --record "$folder/small.run" >/dev/null || (($? == 1))
    printf '%s\n' 'Time [s],cs,dc,sck,mosi' 0.000000,1,0,0,0 0.000001,0,0,0,1 0.000002,0,0,1,1 >"$folder/small.csv"
    gzip -nc "$folder/small.vcd" >"$folder/small.vcd.gz"
}

board_seeds() {
    cp "${boards[@]}" "$seeds/board"
    printf '%s\0' $'[display]\nchip = st7789v\n' glass.width=100 glass.x-offset=0x10 touch.chip=gt911 \
        >"$seeds/board/settings"
}

firmware_seeds() {
    printf '%s\n' '#include <avr/eeprom.h>' 'char EEMEM kept = 1;' 'int main(void) { return 0; }' |
        avr-gcc -mmcu=atmega328p -Os -x c - -o "$seeds/firmware/small.elf"
    avr-objcopy -O ihex "$seeds/firmware/small.elf" "$seeds/firmware/small.hex"
}

# A greeting, a command on SPI and on a parallel bus, a write on I2C, and a poll.
link_frames() {
    printf '\0\15\1\0\0\0\0\0\377\0\1\350\3\0\0'
    printf '\0\20\4\1\0\0\4\0\374\0\100\102\17\0\0\1\0\21'
    printf '\0\23\5\2\0\1\0\0\374\0\144\0\144\0\144\0\0\2\0\51\0'
    printf '\0\22\6\3\0\1\0\0\377\0\240\206\1\0\135\20\2\0\201\116'
    printf '\0\10\3\4\0\1\0\0\377\0'
}

# chip_steps BOARD BUS. Each step starts with its index in the table of chips.c.
chip_steps() {
    printf '\4\377'
    case $1:$2 in
    ks-*)
        sed -n 's/^send "\(.*\)\\r"$/\x02\1/p' "$root/traces/examples/ks.bus"
        ;;
    gt8*)
        printf '\3\2\1\2\4\100\3\21\40\20\20\0\0\0\0\0\0\0\1\0\4AB\304\343\4\100'
        ;;
    atk-*)
        printf '\0\21\0\4\377\0\51\0\0\66\0\1\1\140\0\54\0\5\252\100'
        ;;
    *:3)
        printf '\0\0\21\4\377\0\0\51\0\0\66\1\1\140\0\0\54\5\252\100'
        ;;
    *)
        printf '\0\21\4\377\0\51\0\257\0\52\1\4\0\1\0\11\0\54\5\252\100'
        ;;
    esac
    printf '\6\5\11\144\0\12\0\12\20\20\0\4\144\10\4\2\201\116\10\2\11\10\0\3\201\116\0'
}

# Not every board has every bus; the targets then take its next one.
traffic_seeds() {
    local index bus name
    for index in "${!boards[@]}"; do
        name=$(basename "${boards[index]}" .ini)
        for bus in 0 1 2 3 4; do
            { byte "$index" && byte "$bus" && link_frames; } >"$seeds/link/$name-$bus"
            { byte "$index" && byte "$bus" && byte $((bus ? 1 : 0xf1)) && chip_steps "$name" "$bus"; } \
                >"$seeds/chips/$name-$bus"
        done
    done
}

mkdir -p "$seeds"/{board,capture,chips,firmware,link}
capture_seeds
board_seeds
firmware_seeds
traffic_seeds
