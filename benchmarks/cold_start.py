"""Wall time of whole commands, each in a new process: python benchmarks/cold_start.py"""

import statistics
import subprocess
import sys
import tempfile
import time

COMMANDS = {
    "--help": "--help",
    "solve: phase": "solve phase gamma=16kN/m3 Gs=2.67 w=17% --find e --find S",
    "solve: two triaxial specimens": (
        "solve triaxial sigma_3[1]=70kPa sigma_d[1]=130kPa sigma_3[2]=160kPa sigma_d[2]=223.5kPa "
        "--find c --find phi"
    ),
    "solve: over-consolidated clay": (
        "solve settlement H=1m e_0=1 sigma_0=100kPa delta_sigma=200kPa sigma_p=200kPa C_c=0.3 "
        "C_r=0.03 --find s_c"
    ),
    "solve: one time from another": "solve consolidation U[1]=50% t[1]=93day U[2]=30% --find t[2]",
    "solve: all of an earthwork": (
        "solve earthwork gamma[1]=17.5kN/m3 w[1]=8.5% gamma_d[2]=18kN/m3 w[2]=14% "
        "V[2]=120000m3 Gs=2.7"
    ),
    "check": "check --model triaxial --formula sigma_1=sigma_3*N_phi+2*c*sqrt(N_phi)",
    "verify": "verify",
    "exam: the sample, 30 students": "exam --students 30 --out exam",
}


def seconds(command: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "soilgen", *command.split()],
            cwd=folder,
            check=True,
            capture_output=True,
        )
        return time.perf_counter() - start


for name, command in COMMANDS.items():
    print(f"{name:32}{statistics.median(seconds(command) for _ in range(5)):6.2f} s")
