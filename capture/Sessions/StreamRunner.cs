namespace VirtualPrinter.Capture;

/// <summary>
/// Runs one connection's commands as far as the printer allows. Finished jobs go to the <see cref="Recorder"/>, and what
/// may not run yet is <see cref="HeldData"/>.
/// </summary>
internal sealed class StreamRunner(Printer printer, string sender, HeldData held, Recorder recorder, ForwardLink? link)
{
    private bool wasRefused;

    /// <summary>Whether the last command to run was a reset or a setting, as a receipt's first commands are.</summary>
    private bool isPreparing;

    /// <summary>Whether the line that the host's last connection left is still as it was. Polls leave it for the next.</summary>
    private bool hasUntouchedLine;

    /// <summary>Null until the first byte comes.</summary>
    public JobSplitter? Splitter { get; private set; }

    public Waiting Waiting => Splitter?.Waiting ?? Waiting.Nothing;

    /// <inheritdoc cref="JobSplitter.Activity"/>
    public long Activity => Started.Activity;

    /// <summary>Whether the bytes that are in no job yet are worth keeping. Polls are not.</summary>
    public bool HasContent => held.IsEmpty ? Splitter is { HasContent: true } : HasRunContent || held.State == Holding.PrintData;

    public bool HasRunContent => Started.HasRunContent;

    public bool HasUnfinishedCommand => held.IsEmpty && !Started.NotRun.IsEmpty;

    /// <summary>Whether the running command was dealt with while it was held, and must bring no reply now.</summary>
    public bool WasAnsweredWhileHeld => Started.RunPosition < held.AnsweredThrough;

    /// <summary>The same for a real-time command.</summary>
    public bool HasOvertaken => Started.RunPosition < held.OvertakenThrough;

    public bool HasOldProfile => Splitter is not null && !ReferenceEquals(Splitter.Printer.Profile, printer.Profile);

    private JobSplitter Started => Splitter ?? throw new InvalidOperationException("No byte has come yet.");

    /// <summary>Made once, since every poll needs it.</summary>
    private Func<CommandKind, bool> MayRun => field ??= Admit;

    /// <summary>Takes up the settings and the unfinished line that the till's last connection has left by now.</summary>
    public void StartOnce(IPrinterHost host)
    {
        if (Splitter is not null)
            return;
        Splitter = new(printer.StartFor(sender), host, recorder.Add);
        hasUntouchedLine = Splitter.Printer.HasPendingLine;
    }

    /// <summary>Ends the last job. A line that no feed has printed stays in the printer, and tops the host's next receipt.</summary>
    public void End(JobEnd reason, bool cutShort)
    {
        Splitter?.End(reason, cutShort);
        if (!hasUntouchedLine && Splitter?.UnfinishedLine is { } line)
            printer.Hosts.KeepLine(sender, Splitter.Printer, line);
    }

    public void Append(ReadOnlySpan<byte> bytes) => Started.Append(bytes);

    public void Run(bool evenOffline)
    {
        var splitter = Started;
        var settingsBefore = splitter.Printer.Settings;
        var memoryBefore = splitter.Printer.Memory;
        splitter.Printer.NonVolatile = printer.Memory;
        wasRefused = false;
        while (Step(splitter, evenOffline)) { }

        printer.KeepMemory(splitter.Printer.NonVolatile);
        var tookLine = hasUntouchedLine && (splitter.Activity > 0 || !splitter.Printer.HasPendingLine);
        if (tookLine || splitter.Printer.Settings != settingsBefore || splitter.Printer.Memory != memoryBefore)
        {
            printer.Hosts.Keep(sender, splitter.Printer);
            hasUntouchedLine = false;
        }

        // An offline printer does not time a half-received command out, either.
        var holdsHalfCommand = !evenOffline && printer.State.Offline && splitter.IsMidCommand && !splitter.NotRun.IsEmpty;
        if (wasRefused || holdsHalfCommand)
            held.Hold(splitter);
        else
            held.Release();
    }

    /// <summary>The till empties the buffers. What was in them is not printed, but it was sent, so it is a job.</summary>
    public void Discard()
    {
        if (Started.NotRun.IsEmpty && Started.Printer.SkipBytes == 0)
            return;
        if (held.State is Holding.Polls or Holding.PollsOwedReply)
            Started.SkipNotRun();
        else
            Started.End(JobEnd.Cleared);
        held.Release();
    }

    public void Restart()
    {
        if (!held.IsEmpty)
            Discard();
        Splitter?.Restart(printer.StartFor(sender), JobEnd.Cleared);
    }

    /// <summary>How many of the coming bytes are sure to be part of what has begun: a command at most, and none between jobs.</summary>
    /// <param name="coming">Not empty.</param>
    /// <param name="areSettingsFresh">Whether settings that wait for their receipt came just now, and so are its beginning.</param>
    public int BytesOfOpenJob(ReadOnlySpan<byte> coming, bool areSettingsFresh)
    {
        const Effect BeginsJob = Effect.Handshake | Effect.Setting | Effect.Print | Effect.Upload;
        if (Splitter is not { } splitter)
            return 0;
        if (!held.IsEmpty)
            return coming.Length;
        var begun = splitter.NotRun;
        var isWhole = splitter.Printer.TryFrame(begun.IsEmpty ? coming : [.. begun, .. coming], atEnd: false, out var command);
        var isBetweenJobs = splitter.Waiting switch
        {
            Waiting.Nothing => true,
            Waiting.Content => !areSettingsFresh || !(splitter.HasSettings || isPreparing),
            Waiting.BytesAfterCut => !isPreparing && (!isWhole || (command.Kind.Effect & BeginsJob) != 0),
            _ => false,
        };
        if (isBetweenJobs && begun.IsEmpty && splitter.Printer is { IsAtRest: true, SkipBytes: 0 })
            return 0;
        return isWhole ? Math.Clamp(command.Length - begun.Length, 1, coming.Length) : coming.Length;
    }

    /// <summary>Goes on, between jobs, with all that the till has set.</summary>
    public void TakeNewProfile() => Splitter?.Restart(HostSettings.Carry(Splitter.Printer.Snapshot(), printer.Profile), JobEnd.Cut);

    /// <summary>Whether the bytes that have just been read belong to a job, and not to a query.</summary>
    public bool WasPrintData(ReadOnlySpan<byte> bytes, long activityBefore) =>
        Activity != activityBefore || (Started.IsMidCommand && HasContent && !MayBeQuery(bytes));

    private bool MayBeQuery(ReadOnlySpan<byte> bytes)
    {
        var language = printer.Profile.Language;
        if (!held.IsEmpty)
            return language.BeginsRealTime(bytes);
        return HasUnfinishedCommand && Started.NotRun.Length < language.LongestQueryBytes;
    }

    private bool Step(JobSplitter splitter, bool evenOffline)
    {
        var fedBefore = splitter.Printer.DotsFed;
        if (!splitter.Step(evenOffline ? null : MayRun))
            return false;
        link?.PlaceQueries(splitter.RunPosition);
        if (splitter.Printer.DotsFed > fedBefore)
            printer.Feed(splitter.Printer.DotsFed - fedBefore);
        return true;
    }

    private bool Admit(CommandKind command)
    {
        wasRefused = !printer.MayPrint && !command.IsRealTime;
        if (!wasRefused)
            isPreparing = (command.Effect & (Effect.Handshake | Effect.Setting)) != 0;
        return !wasRefused;
    }
}
