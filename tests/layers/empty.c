/* A program that does nothing, for the linker to put a library into. */
int
main (void)
{
  return 0;
}
