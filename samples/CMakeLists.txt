fairshell_add_folders()
