! What the derived subroutines need around them. Nothing here is Baker's.

! The files that stand for the card reader and the printer, and a log of values.
! gfortran's library can lose a write to a full disk without a word. So the listing ends
! with a marker line and the log's entries are counted, and the caller checks both.
module files
  implicit none
  private
  public :: deck_unit, listing_unit, attach, detach, note
  integer :: deck_unit, listing_unit, log_unit, notes_written
contains
  subroutine attach(folder, status)
    character(len=4096), intent(in) :: folder
    integer, intent(out) :: status
    notes_written = 0
    open (newunit=deck_unit, file=trim(folder)//'/deck', action='read', iostat=status)
    if (status /= 0) return
    ! Without SIGN=, the variable GFORTRAN_OPTIONAL_PLUS would put a + before each number.
    open (newunit=listing_unit, file=trim(folder)//'/listing', action='write', &
          access='stream', form='formatted', sign='suppress', iostat=status)
    if (status == 0) then
      open (newunit=log_unit, file=trim(folder)//'/log', access='stream', iostat=status)
      if (status == 0) return
      close (listing_unit)
    end if
    close (deck_unit)
  end subroutine attach

  subroutine detach(notes)
    integer, intent(out) :: notes
    integer :: ignored
    write (listing_unit, '(a)', iostat=ignored) 'END OF THE LISTING'
    close (deck_unit, iostat=ignored)
    close (listing_unit, iostat=ignored)
    close (log_unit, iostat=ignored)
    notes = notes_written
  end subroutine detach

  ! Add an entry to the log: a source line, and a value.
  ! A double holds every INTEGER and every REAL exactly. It is written as characters,
  ! since the variable GFORTRAN_CONVERT_UNIT can reverse the bytes of a number.
  subroutine note(line, number)
    integer, intent(in) :: line
    double precision, intent(in) :: number
    integer :: ignored
    write (log_unit, iostat=ignored) transfer([dble(line), number], repeat(' ', 16))
    notes_written = notes_written + 1
  end subroutine note
end module files

module benchmark
  implicit none
contains
  subroutine bare_search(ncases, cases, optima)
    integer, intent(in) :: ncases
    real, intent(in) :: cases(13, ncases)
    real, intent(inout) :: optima(3, ncases)
    call bare_search_body(ncases, cases, optima)
  end subroutine bare_search
end module benchmark

! gfortran's own reading and printing of one field, for the audit to compare the port's with.
! `bits` is 32 or 64 for a REAL of that size, or 0 for an INTEGER.
module fields
  implicit none
contains
  subroutine read_number(layout, card, columns, bits, number, status)
    character(len=80), intent(in) :: layout, card
    integer, intent(in) :: columns, bits
    double precision, intent(out) :: number
    integer, intent(out) :: status
    integer :: whole
    real :: single
    whole = 0
    single = 0
    if (bits == 0) read (card(:columns), layout, iostat=status) whole
    if (bits == 32) read (card(:columns), layout, iostat=status) single
    number = merge(dble(whole), dble(single), bits == 0)
    if (bits == 64) read (card(:columns), layout, iostat=status) number
  end subroutine read_number

  subroutine print_number(layout, number, bits, line)
    character(len=80), intent(in) :: layout
    double precision, intent(in) :: number
    integer, intent(in) :: bits
    character(len=160), intent(out) :: line
    if (bits == 0) write (line, layout, sign='suppress') nint(number)
    if (bits == 32) write (line, layout, sign='suppress') real(number)
    if (bits == 64) write (line, layout, sign='suppress') number
  end subroutine print_number
end module fields
