namespace VirtualPrinter.Printing;

/// <summary>What a real printer can say is wrong with it.</summary>
[Flags]
internal enum Trouble
{
    None = 0,
    Offline = 0x01,
    CoverOpen = 0x02,
    PaperOut = 0x04,
    PaperNearEnd = 0x08,
    CutterError = 0x10,
    UnrecoverableError = 0x20,
    SelfRecoveringError = 0x40,

    Paper = PaperOut | PaperNearEnd,
    Errors = CutterError | UnrecoverableError | SelfRecoveringError,

    /// <summary>What a printer that is online cannot have.</summary>
    Stops = Offline | CoverOpen | PaperOut | Errors,
    All = Stops | PaperNearEnd,
}

/// <summary>What a real printer's reply tells. Most replies speak of only some troubles; the default speaks of none.</summary>
/// <param name="About">The troubles that it speaks of.</param>
/// <param name="Present">Those of them that the printer has.</param>
internal readonly record struct StatusNews(Trouble About, Trouble Present)
{
    public static StatusNews Of(Trouble about, DeviceState state)
    {
        var present =
            If(state.Offline, Trouble.Offline)
            | If(state.CoverOpen, Trouble.CoverOpen)
            | If(state.Paper == PaperState.Out, Trouble.PaperOut)
            | If(state.Paper == PaperState.NearEnd, Trouble.PaperNearEnd)
            | If(state.Error == ErrorState.Cutter, Trouble.CutterError)
            | If(state.Error == ErrorState.Unrecoverable, Trouble.UnrecoverableError)
            | If(state.Error == ErrorState.Overheat, Trouble.SelfRecoveringError);
        return new(about, present & about);
    }

    public static Trouble If(bool holds, Trouble trouble) => holds ? trouble : Trouble.None;

    /// <summary>Both together. Where they speak of the same trouble, the later stands.</summary>
    public StatusNews Then(StatusNews later) => new(About | later.About, (Present & ~later.About) | later.Present);
}
