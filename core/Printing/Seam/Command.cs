namespace VirtualPrinter.Printing;

/// <summary>What a command did, as far as job boundaries care.</summary>
[Flags]
internal enum Effect
{
    None = 0,
    Query = 1,

    /// <summary>A reset or selection, which tills also send with every status poll.</summary>
    Handshake = 2,
    Setting = 4,
    Feed = 8,
    Print = 16,
    Cut = 32,

    /// <summary>A drawer pulse or a beep.</summary>
    Signal = 64,

    /// <summary>Wrote a logo or other lasting data.</summary>
    Upload = 128,
    UsesNonVolatile = 256,

    /// <summary>Any effect that makes a job.</summary>
    Content = Feed | Print | Cut | Signal | Upload,
}

/// <summary>What the rest of the program may know about a language's command.</summary>
/// <param name="Name">As the language's manual spells it.</param>
/// <param name="Effect">What it always does. Running it may show more.</param>
internal abstract record CommandKind(string Name, Effect Effect)
{
    /// <summary>Whether it may be cut at any byte, as text may.</summary>
    public bool IsRun { get; init; }

    /// <summary>Whether it is a stretch of a command that is too large to hold, whose rest is still to be skipped.</summary>
    public bool IsOversize { get; init; }

    /// <summary>Whether it is characters to print.</summary>
    public bool IsText => IsRun && !IsOversize && (Effect & Effect.Print) != 0;

    /// <summary>Whether it runs on arrival, even while the printer is offline.</summary>
    public abstract bool IsRealTime { get; }

    /// <summary>Whether its bytes may be text in any encoding, as a symbol's data may.</summary>
    public abstract bool HoldsText { get; }

    /// <summary>Whether it has parameters at most, and no room for a till's own data.</summary>
    public abstract bool HoldsNoData { get; }

    public abstract bool OpensDrawer { get; }
}

/// <summary>A row of a language's table of commands, which are found by their first bytes.</summary>
/// <param name="Summary">What it does, in a few words.</param>
internal abstract record TableCommand(string Name, byte[] Prefix, Effect Effect, string Summary) : CommandKind(Name, Effect)
{
    /// <summary>Null if its length depends on its parameters.</summary>
    public int? FixedLength { get; init; }

    /// <summary>Whether its handler takes as much of a truncated command as arrived.</summary>
    public bool TakesPart { get; init; }
}

/// <summary>A framed command. <paramref name="Missing"/> counts declared bytes beyond <paramref name="Length"/>.</summary>
internal readonly record struct Command(CommandKind Kind, int Length, long Missing = 0);
