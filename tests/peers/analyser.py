"""usage: analyser.py sump|pico|i2cdriver LINK [FAULT]

Stands in for an analyser on a new terminal. The first two see CS, D/C, SCK and
MOSI on channels 0 to 3, with one red pixel written; the third sees a touch.
"""
import itertools
import os
import sys
import time
import tty

kind, link, fault = (sys.argv + [""])[1:4]
master, slave = os.openpty()
tty.setraw(slave)
os.symlink(os.ttyname(slave), link)


def get(count=1):
    data = b""
    while len(data) < count:
        data += os.read(master, count - len(data))
    return data


def put(data):
    while data:
        data = data[os.write(master, bytes(data)):]


def samples():
    found = [1] * 50
    for dc, byte in (0, 0x3A), (2, 0x66), (0, 0x2C), (2, 255), (2, 0), (2, 0):
        for bit in range(7, -1, -1):
            level = dc | (byte >> bit & 1) << 3
            found += [level] * 3 + [level | 4] * 3
    return found + [1] * 700


def sump():
    count = 0
    while True:
        command = get()[0]
        value = int.from_bytes(get(4), "little") if command & 0x80 else 0
        if command == 2:
            put(b"1ALS")
        elif command == 4:
            put(b"\x01stand-in\0\x40\x08\x21\0\0\4\0\x23\x05\xf5\xe1\0\0")
        elif command == 0x81:
            count = ((value & 0xFFFF) + 1) * 4
        elif command == 1:
            put(samples()[:count][::-1])


def pico_data(channels):
    data = []
    for sample, run in itertools.groupby(samples() + [0]):
        left = len(list(run)) - 1
        data.append(0x80 | sample)
        while left:
            if channels > 4:
                step = min(left, 32) if left < 64 else left // 32 * 32
                data.append(47 + step if step <= 32 else 78 + step // 32)
            elif left >= 8:
                step = min(left // 8, 80) * 8
                data.append(47 + step // 8)
            else:
                step = left
                data.append(0x80 | (step - 1) << 4 | sample)
            left -= step
    return data


def pico():
    channels = 0
    while True:
        line = get()
        while line not in b"*+" and not line.endswith(b"\n"):
            line += get()
        channels += line.startswith(b"D1")
        if line == b"i\n":
            put(b"SRPICO,A031D21,02")
        elif line == b"C\n":
            data = bytes(pico_data(channels))
            count = len(data) + (fault == "lost")
            put(data + (b"!!!$0+" if fault == "full" else b"$%d+" % count))
        elif line[:1] in b"ADLR":
            put(b"*")


def i2cdriver():
    def group(byte, nack=0):
        word = byte << 1 | nack
        return [8 | word >> shift & 7 for shift in (6, 3, 0)]

    report = [0x81, 0, 100, 0, 200, 0]
    tokens = [0, 1] + group(0xBA) + group(0x81) + group(0x4E) + [1]
    tokens += group(0xBB) + sum(map(group, report), []) + group(0, 1) + [2, 0]
    while (command := get()) != b"c":
        if command == b"e":
            put(get())
        elif command == b"?":
            put(b"[i2cdriver1".ljust(79) + b"]")
    put([high << 4 | low for high, low in zip(tokens[::2], tokens[1::2])])
    time.sleep(0.5)


globals()[kind]()
