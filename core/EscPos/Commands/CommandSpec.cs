namespace VirtualPrinter.EscPos;

/// <summary>Gives a command's whole length, or any number above the bytes at hand while its header is incomplete.</summary>
internal delegate long LengthRule(ReadOnlySpan<byte> bytes, EscPosInterpreter printer);

/// <summary>Carries out one whole command, prefix included.</summary>
internal delegate void Handler(EscPosInterpreter printer, ReadOnlySpan<byte> command);

/// <summary>Who has a command. Profiles name these groups.</summary>
internal enum Family
{
    /// <summary>Text and padding, which every printer takes.</summary>
    Data,

    /// <summary>Epson's thermal receipt printers.</summary>
    Epson,

    /// <summary>Epson's other models: impact, slip, ink and mobile.</summary>
    Other,

    /// <summary>Extensions of compatible printers.</summary>
    Clone,

    /// <summary>Commands of other languages that turn up in ESC/POS streams.</summary>
    Alien,
}

/// <summary>One row of the command table.</summary>
internal sealed record CommandSpec(
    string Name,
    byte[] Prefix,
    LengthRule Length,
    Effect Effect,
    string Summary,
    Handler? Run,
    Family Family
) : TableCommand(Name, Prefix, Effect, Summary)
{
    public override bool IsRealTime => Prefix is [ControlCodes.Dle, _, ..];

    public override bool HoldsText => IsRun || Name is "GS ( k" or "GS ( C" or "ESC Z" or "FS } %" or ['G', 'S', ' ', 'k', ..];

    public override bool HoldsNoData =>
        FixedLength is not null || Effect is Effect.Query or Effect.Handshake || ReferenceEquals(this, CommandTable.Padding);

    public override bool OpensDrawer =>
        Family == Family.Alien ? Name is "ESC v" or "ESC 128" : Name is "ESC p" or "DLE DC4 1" or "DLE DC4 0 0 0";
}
