! CALL (2, A(I), N, M, V) sets M and V to the mean and the variance of N elements.
subroutine moments(values, count, mean, variance) bind(c, name="tenprint_sub2")
  use, intrinsic :: iso_c_binding, only: c_double
  implicit none
  real(c_double), intent(in) :: values(*), count
  real(c_double), intent(out) :: mean, variance

  mean = sum(values(1:int(count))) / count
  variance = sum((values(1:int(count)) - mean)**2) / count
end subroutine
