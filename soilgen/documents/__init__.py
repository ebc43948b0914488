"""What people read: papers and worked solutions as PDF, and the catalogue of what there is."""
