namespace VirtualPrinter.Star;

/// <summary>Gives a command's whole length, or any number above the bytes at hand while its header is incomplete.</summary>
internal delegate long LengthRule(ReadOnlySpan<byte> bytes);

/// <summary>Gives where a command ends early, at a parameter that is out of range; null if none at hand is.</summary>
internal delegate int? RangeRule(ReadOnlySpan<byte> bytes);

/// <summary>Carries out one whole command, prefix included.</summary>
internal delegate void Handler(StarInterpreter printer, ReadOnlySpan<byte> command);

/// <summary>Who has a command. Profiles name these groups.</summary>
internal enum Family
{
    /// <summary>Text and padding, which are no commands.</summary>
    Data,

    /// <summary>Every model: status, drawer and settings.</summary>
    Common,

    /// <summary>Both Line Mode and StarPRNT: text, symbols, page mode and the older images.</summary>
    Fonts,

    /// <summary>Line Mode alone.</summary>
    Line,

    /// <summary>StarPRNT alone.</summary>
    StarPrnt,

    /// <summary>Raster mode, which is all that the TSP100 prints with.</summary>
    Raster,
}

/// <summary>One row of the command table.</summary>
internal sealed record StarCommand(
    string Name,
    byte[] Prefix,
    LengthRule Length,
    Effect Effect,
    string Summary,
    Handler? Run,
    Family Family
) : TableCommand(Name, Prefix, Effect, Summary)
{
    /// <summary>The handler may rely on the parameters that this checks.</summary>
    public RangeRule? Ranges { get; init; }

    public override bool IsRealTime => Name is "ENQ" or "EOT" or "ESC ACK SOH" or "ESC ACK CAN";

    public override bool HoldsText => IsRun || Name is "ESC b" or "ESC GS y D 1" or "ESC GS y D 2" or "ESC GS x D";

    public override bool HoldsNoData => FixedLength is not null || Effect is Effect.Query or Effect.Handshake || Name is "NUL";

    public override bool OpensDrawer => Name is "BEL" or "FS" or "SUB" or "EM" or "ESC * r D";

    /// <summary>What stands for the command when <see cref="Ranges"/> ends it early.</summary>
    public StarCommand Refused() => new(Name, Prefix, Length, Effect.Setting, Summary, Control.OutOfRange, Family);
}
