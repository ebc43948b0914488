"""Read `responses` into `scripts`, and say what typed `answers` mean. Nothing here marks."""
