package dev.tenon.kernel.objects.elsewhere;

interface Weighing {
  int weight();
}
