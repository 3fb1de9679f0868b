namespace VirtualPrinter.Star;

/// <summary>Runs Star's commands: frames by the command table, and hands each command to its handler.</summary>
internal sealed class StarInterpreter(JobStart start) : Interpreter(start)
{
    /// <summary>The settings that only Star's printers have.</summary>
    public StarSettings Own
    {
        get => Settings.Star ?? StarSettings.PowerOn;
        set => Settings = Settings with { Star = value };
    }

    public bool InRasterMode => Own.Raster is not null;

    /// <summary>The running command.</summary>
    public StarCommand Current { get; private set; } = StarTable.Undefined;

    public int PrintWidthDots => Own.PrintWidthDots ?? Profile.WidthDots;

    /// <summary>The unit of margins and tab stops: a character of the present font at normal size, with its space.</summary>
    public int PitchDots => Profile.Fonts[Settings.Font].Width + Settings.CharacterSpacingDots;

    /// <summary>What compressed images have unpacked to so far.</summary>
    public long UnpackedBytes { get; set; }

    public override bool TryFrame(ReadOnlySpan<byte> input, bool atEnd, out Command command)
    {
        var (spec, length) = SkipBytes > 0 ? (StarTable.Oversize, SkipBytes) : StarDecoder.Measure(input, InRasterMode);
        if (Profile.Lengths.Count > 0 && length == spec.FixedLength && Profile.Lengths.TryGetValue(spec.Name, out var modelLength))
            length = modelLength;
        if (length > Limits.JobBytes && !spec.IsRun)
            spec = StarTable.Oversize;
        var present = (int)Math.Min(length, input.Length);
        command = new(spec, present, length - present);
        return present == length || atEnd || spec.IsRun;
    }

    public override byte[] SpellLine(string words, PrintSettings settings, Func<byte[], JobStart, Bitmap> draw) =>
        settings.Star?.Raster is null && Profile.HasFonts()
            ? base.SpellLine(words, settings, draw)
            : DrawnLine.Of(words, Profile, settings.Star?.Raster, draw);

    /// <summary>Whether the model has the command.</summary>
    public bool Has(StarCommand spec) => spec.Family == Family.Data || Profile.Lists(spec.Name);

    /// <summary>Prints raster mode's rows without cutting, as ETB does.</summary>
    public void PrintWaitingRows() => RasterMode.PrintRows(this, leastDots: 0);

    /// <summary>What ESC @ does, and the start of a document.</summary>
    public void Initialise() => Control.Initialise(this, []);

    /// <summary>Reads a parameter that is a number or its digit, and reports one that is out of range.</summary>
    public bool TryDigit(byte parameter, int least, int most, out int value)
    {
        value = parameter.Digit();
        return Require(value >= least && value <= most, parameter);
    }

    public bool TrySwitch(byte parameter, out bool isOn)
    {
        isOn = parameter.Digit() == 1;
        return TryDigit(parameter, 0, 1, out _);
    }

    public void PrintPendingLine()
    {
        if (HasPendingLine)
            Motion.Feed(this, new FeedLines(1), LineSpacingDots);
    }

    /// <summary>Notes what a faulty command has swallowed as sent, so that its words can be found.</summary>
    public void PassOver(ReadOnlySpan<byte> swallowed)
    {
        if (Paper is null)
            return;
        var withoutControls = Array.ConvertAll(swallowed.ToArray(), code => Math.Max(code, (byte)' '));
        var text = new PrintText(new TextReading().Read(this, withoutControls)) { Style = Settings, Source = Source };
        Draw(new PassOver(text));
    }

    protected override void Carry(Command command, ReadOnlySpan<byte> bytes)
    {
        var spec = (StarCommand)command.Kind;
        Current = spec;
        Explain($"{spec.Summary}");
        if (!spec.IsText)
            Text.Finish(this);
        if (spec.IsOversize)
            return;
        var settings = Settings;
        Refusal = null;
        if (command.Missing > 0)
            ReportTruncated(spec, command.Missing);
        if (command.Missing > 0 && !spec.TakesPart)
            return;
        if (NeedsFonts(spec) && (InRasterMode || !(Profile.HasFonts() || IsExpanding)))
            ReadOnly(spec, bytes);
        else
            CarryOut(spec, bytes);

        // A command that is refused only in part keeps its own words.
        if (Refusal is not null && ReferenceEquals(settings, Settings))
            Explain($"Ignored: {Refusal}");
    }

    private static bool NeedsFonts(StarCommand spec) =>
        spec.IsText || (spec.Family is Family.Fonts or Family.Line or Family.StarPrnt && spec.Effect != Effect.Query);

    private void ReportTruncated(StarCommand spec, long missing)
    {
        var name = spec.Family == Family.Data ? "a command" : spec.Name;
        Report(Problem.Truncated, $"The stream ends inside {name}, at least {missing:N0} bytes short.");
        Explain($"{spec.Summary} (truncated)");
    }

    /// <summary>A command that the model lacks is carried out, so that what it prints is not lost.</summary>
    private void CarryOut(StarCommand spec, ReadOnlySpan<byte> bytes)
    {
        // Drivers send ESC * r B to any model, in case it was left in raster mode.
        var isHarmless = spec.Effect == Effect.Query || spec.Name == "ESC * r B" || IsExpanding;
        if (Diagnostics is not null && !isHarmless && !Has(spec))
            Report(Problem.NotOnModel, $"{Profile.Name} has no {spec.Name}.");
        spec.Run?.Invoke(this, bytes);
    }

    /// <summary>Text is followed through its commands even where it cannot print, so that its words are read rightly.</summary>
    private void ReadOnly(StarCommand spec, ReadOnlySpan<byte> bytes)
    {
        var settings = Settings;
        DropsOutput = true;
        spec.Run?.Invoke(this, bytes);
        DropsOutput = false;
        EndLine();
        InPageMode = false;
        if (InRasterMode)
        {
            Settings = settings;
            Report(Problem.WrongMode, "Raster mode drops text and its commands, until ESC * r B leaves it.");
        }
        else
        {
            Report(Problem.NoFonts, $"{Profile.Name} prints only in raster mode; text and its commands print nothing.");
            Explain($"Not printed: {Meaning}");
        }
    }
}

internal static class StarModels
{
    /// <summary>A model that cannot feed a line prints no text.</summary>
    public static bool HasFonts(this Profile model) => model.Lists("LF");
}
