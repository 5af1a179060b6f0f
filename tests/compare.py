"""Sends seeded requests and forms, good and bad, to two programs, and shows where the bytes differ.

Usage: python3 -m tests.compare OTHER_PROGRAM [ROUNDS]"""
import sys

from tests.support.requests import requests
from tests.support.service import Service


def main(other, rounds="2000"):
    count = differences = 0
    with Service() as ours, Service(program=(other,)) as theirs:
        for seed in range(int(rounds)):
            for request in requests(seed):
                count += 1
                new, old = (service.post(*request).body for service in (ours, theirs))
                if new != old:
                    differences += 1
                    at = next(i for i in range(len(new) + 1) if new[i:i + 1] != old[i:i + 1])
                    print(seed, request[0],
                          *(body[max(at - 60, 0):at + 140] for body in (old, new)), sep="\n  ")
    print(f"{differences} of {count} answers differ")
    return differences > 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
