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
