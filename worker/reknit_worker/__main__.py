from reknit_worker._cli.main import main

main(prog_name="reknit")
