# The headers here are installed. The folders are private.
fairshell_add_folders()
