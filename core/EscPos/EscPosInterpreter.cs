namespace VirtualPrinter.EscPos;

/// <summary>Runs ESC/POS: frames by the command table, and hands each command to its handler.</summary>
internal sealed class EscPosInterpreter(JobStart start) : Interpreter(start)
{
    private readonly RealTimeSignals signals = new();
    private CommandSpec current = CommandTable.Undefined;

    public bool InBematechMode => Settings.Bematech is { IsOn: true };

    /// <summary>A stored start may say so of a model that cannot be deselected.</summary>
    public bool IsDeselected => Settings.Deselected && Profile.Lists("ESC =");

    public AutomaticLogos Logos => field ??= new(this);

    private bool IsSideways => InPageMode && Settings.PageDirection % 2 == 1;

    public override bool TryFrame(ReadOnlySpan<byte> input, bool atEnd, out Command command) =>
        Decoder.TryFrame(input, this, atEnd, out command);

    /// <summary>Whether the model answers the running query; if not, says which would.</summary>
    public bool Answers()
    {
        Did(Effect.Query);
        if (Profile.Answers(current))
            return true;
        if (Diagnostics is null && Host is null)
            return false;
        var spec = current;
        var other = EscPosLanguage.Models.FirstOrDefault(profile => profile.Answers(spec));
        Unanswered($"{Profile.Name} does not answer {spec.Name}; {(other is null ? "no built-in profile does" : $"{other.Name} would")}.");
        return false;
    }

    /// <summary>Reads a parameter that chooses from 0 to <paramref name="last"/>, and reports one that is out of range.</summary>
    public bool TryChoice(byte parameter, int last, out int choice)
    {
        choice = parameter.Choice();
        return Require(choice <= last, parameter);
    }

    public void PrintPendingLine()
    {
        if (!HasPendingLine)
            return;
        Did(Effect.Feed);
        MotionCommands.LineFeed(this, []);
    }

    /// <summary>Motion units along the line, in dots. Values are converted when they arrive and rounded down.</summary>
    public int Across(int units) => units * Profile.Dpi / (IsSideways ? Settings.UnitsPerInchY : Settings.UnitsPerInchX);

    public int Down(int units) => units * Profile.RowsPerInch / (IsSideways ? Settings.UnitsPerInchX : Settings.UnitsPerInchY);

    protected override void Carry(Command command, ReadOnlySpan<byte> bytes)
    {
        var spec = (CommandSpec)command.Kind;
        current = spec;
        signals.Mark(this, bytes);
        Explain($"{spec.Summary}");
        if (!ReferenceEquals(spec, CommandTable.Text))
            Text.Finish(this);
        if (spec.IsOversize)
            return;
        Logos.Before(spec);
        if (command.Missing > 0)
            CarryPart(spec, bytes, command.Missing);
        else
            CarryWhole(spec, bytes);
    }

    protected override void BeforeBlock() => Logos.BeforePrinting();

    private void CarryPart(CommandSpec spec, ReadOnlySpan<byte> bytes, long missing)
    {
        var name = spec.Family == Family.Data ? "a command" : spec.Name;
        Report(Problem.Truncated, $"The stream ends inside {name}, at least {missing:N0} bytes short.");
        if (spec.TakesPart)
            spec.Run?.Invoke(this, bytes);
        Explain($"{spec.Summary} (truncated)");
    }

    private void CarryWhole(CommandSpec spec, ReadOnlySpan<byte> bytes)
    {
        var macro = MacroBeingDefined;
        var settings = Settings;
        var stored = NonVolatile;
        var hadLine = HasPendingLine;
        Refusal = null;
        var run = Profile.Has(spec) ? spec.Run : LackedCommands.HandlerFor(this, spec);
        if (run is not null)
            run(this, bytes);
        else if (spec.Effect == Effect.Query)
            Answers();

        // A command that is refused only in part keeps its own words.
        if (Refusal is not null && ReferenceEquals(settings, Settings) && ReferenceEquals(stored, NonVolatile))
            Explain($"Ignored: {Refusal}");
        Refusal = null;
        if (settings.Bematech is { } bematech)
            KeepBematechMode(bematech, endedLine: hadLine && !HasPendingLine);
        if (macro is not null && !IsExpanding)
            macro.AddRange(bytes[..Math.Min(bytes.Length, Limits.MacroBytes - macro.Count)]);
    }

    /// <summary>No reset of ESC/POS changes the command set.</summary>
    private void KeepBematechMode(BematechSettings before, bool endedLine)
    {
        if (Settings.Bematech is null)
            Settings = Settings with { Bematech = before };
        if (endedLine && Settings.Bematech is { TallLine: true })
            BematechCommands.EndTallLine(this);
    }
}
