using System.IO.Pipelines;

namespace VirtualPrinter.Capture;

/// <summary>
/// One till's connection to a printer. Everything here runs under the printer's lock and returns quickly: it decodes,
/// and leaves layout and the disk to the archive's writer.
/// </summary>
internal sealed class Session : IPrinterHost
{
    private const int LongestQueryBytes = 12;

    private readonly Printer printer;
    private readonly TimeProvider clock;
    private readonly ILanguage language;
    private readonly Outbox outbox;
    private readonly IResponder responder;
    private readonly Recorder recorder;
    private readonly ForwardLink? link;
    private readonly Func<CommandKind, bool> mayRun;
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Deadline deadline;
    private JobSplitter? splitter;
    private HeldData? held;
    private TaskCompletionSource? room;
    private TaskCompletionSource? afterCut;
    private JobEnd? closing;
    private long lastByte;
    private long? lastActivity;
    private long activity;
    private bool isRefused;
    private bool isPaused;
    private bool isCutShort;
    private List<Action>? afterLogging;

    public Session(Printer printer, string transport, string sender, PipeWriter output)
    {
        (this.printer, clock, Transport, Sender, Since) = (
            printer,
            printer.Clock,
            transport,
            sender,
            printer.Clock.GetUtcNow().UtcDateTime
        );
        outbox = new(output, reply => Log(TrafficKind.Out, reply.Meaning, reply.Bytes));
        language = printer.Profile.Language;
        responder = language.NewResponder(printer.Profile, printer.Device.Handle);
        link = printer.Forwarder?.Link(Relay, AnswerInstead);
        recorder = new(printer, transport, sender, link);
        deadline = new(clock, printer.Gate, OnDeadline);
        mayRun = spec => !(isRefused = !printer.MayPrint && !spec.IsRealTime);
    }

    public string Transport { get; }

    public string Sender { get; }

    public DateTime Since { get; }

    public long Received { get; private set; }

    /// <summary>Bytes that wait for the printer to come online, or to catch up if it is paced.</summary>
    public int HeldBytes { get; private set; }

    /// <summary>On a line with DTR/DSR control, what a queued reply waits for. Real-time and automatic status do not wait.</summary>
    public Func<Task>? WhenTillReady { get; set; }

    /// <summary>Told, under the printer's lock, how many of the connection's bytes are in memory and in no job yet.</summary>
    public Action<int>? OnOpenBytes { get; set; }

    /// <summary>Completes when the jobs that have been cut so far are stored.</summary>
    public Task Settled =>
        splitter?.Waiting == Waiting.BytesAfterCut
            ? (afterCut ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task
            : recorder.Stored;

    /// <summary>With a real printer behind us, our own replies are used only when it cannot give its own.</summary>
    public DeviceState State => IsRelaying ? Printer.Unavailable(printer.State) : printer.State;

    private bool IsRelaying => link is not null && printer.Archive.Writer.Fault is null;

    private bool HasContent => splitter is not null && (HeldBytes > 0 ? splitter.HasRunContent || held!.HasContent : splitter.HasContent);

    public void Receive(ReadOnlySpan<byte> bytes)
    {
        lock (printer.Gate)
        {
            splitter ??= new(printer.StartFor(Sender), this, recorder.Add);
            (Received, lastByte, afterLogging) = (Received + bytes.Length, clock.GetTimestamp(), []);
            var (before, continues) = (splitter.Activity, HeldBytes == 0 && !splitter.NotRun.IsEmpty);
            for (var rest = bytes; !rest.IsEmpty;)
            {
                var length = responder.Scan(rest, out var realTime);
                splitter.Append(rest[..length]);
                rest = rest[length..];
                Run();
                if (realTime is { } command)
                    RunRealTime(command);
            }

            // What the bytes were is known only now, and they must stand before their replies in the log.
            var replies = Interlocked.Exchange(ref afterLogging, null)!;
            var mayBeQuery = HeldBytes == 0 ? splitter.NotRun.Length is > 0 and < LongestQueryBytes : language.BeginsRealTime(bytes);
            var isData = splitter.Activity != before || (splitter.IsMidCommand && HasContent && !mayBeQuery);
            printer.Traffic.Add(Transport, Sender, TrafficKind.In, "", bytes, isData, continues);
            replies.ForEach(log => log());
            printer.Counts.ReceivedBytes += bytes.Length;
            if (HeldBytes > 0 || !IsRelaying)
                link?.ExpectUnknown();
            link?.Send(bytes);
            Settle();
        }

        outbox.Flush();
    }

    /// <summary>Completes when more may be read. Waiting here is how a full buffer pushes back on the till.</summary>
    public Task WhenRoom()
    {
        lock (printer.Gate)
        {
            if (HeldBytes > Capacity.PollBytes && printer.IsFull)
                return (room ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
            return link?.WhenRoom() is { IsCompleted: false } forwarding ? forwarding
                : printer.Archive.Writer is { PendingBytes: > Capacity.UnwrittenBytes, Fault: null } ? recorder.Stored
                : Task.CompletedTask;
        }
    }

    /// <summary>While we are the ones who do not read, the till's silence ends no job.</summary>
    public void SetPaused(bool paused)
    {
        lock (printer.Gate)
        {
            isPaused = paused;
            lastByte = clock.GetTimestamp();
            lastActivity = null;
            Resume();
        }
    }

    /// <summary>The till has sent all that it will. Completes when all of it is on disk and every reply has gone out.</summary>
    /// <param name="reason">Why no more comes.</param>
    /// <param name="isListening">Whether the till can still take replies.</param>
    /// <param name="cutShort">Whether the transport knows that more should have come.</param>
    public async Task Close(JobEnd reason, bool isListening, bool cutShort = false)
    {
        Task done;
        lock (printer.Gate)
        {
            closing = reason;
            isCutShort = cutShort;
            link?.Close();
            Resume();

            // Held bytes print later, with the connection gone, unless the till is waiting to hear of them.
            if (HeldBytes > 0)
                recorder.Save(splitter!, HasContent, now: true);
            done = HeldBytes > 0 && (!isListening || (printer.State.Offline && !held!.OwesReply)) ? Task.CompletedTask : ended.Task;
        }

        await done;
        await recorder.Stored;
        if (link is not null)
        {
            await printer.Forwarder!.FinishedOrStalled(link);
            await printer.MarksCleared;
        }

        if (isListening)
            await outbox.Drained().WaitAsync(TimeSpan.FromSeconds(5), clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Runs what was held, as far as the printer now allows.</summary>
    public void Resume()
    {
        if (ended.Task.IsCompleted)
            return;
        if (splitter is not null)
            Run();
        Settle();
        outbox.Flush();
    }

    /// <summary>Ends the open job and starts afresh, as after switching the printer off and on.</summary>
    public void Restart()
    {
        if (HeldBytes > 0)
            Discard();
        splitter?.Restart(printer.StartFor(Sender), JobEnd.Cleared);
        responder.Handle(new ResetOptions());
        Resume();
    }

    public void Notify(DeviceState before, DeviceState after)
    {
        if (link is null || before.Error != after.Error)
            SendNotices(before, after);
    }

    /// <summary>Tells a till that asked for automatic status of a change.</summary>
    public void SendNotices(DeviceState before, DeviceState after)
    {
        foreach (var notice in responder.Notices(before, after))
            outbox.AddNow(notice);
        outbox.Flush();
    }

    /// <summary>Sends a flow-control byte ahead of everything else.</summary>
    public void Signal(byte code)
    {
        outbox.AddNow(new([code], language.Describe([code])));
        outbox.Flush();
    }

    public void Tell(HostRequest request)
    {
        if (request is Unanswered unanswered)
        {
            if (link is null)
                NoteUnanswered(unanswered.Message);
            else
                link.ExpectUnknown();
        }

        if (responder.Handle(request) is not { } reply || splitter!.RunPosition < held?.AnsweredThrough)
            return;
        if (IsRelaying)
        {
            link!.Expect(new(reply, isRealTime: false, reply.Confirms && !printer.Profile.Quirks.SimpleStatus));
            return;
        }

        var stored = reply.Confirms ? recorder.Confirmation(splitter.HasRunContent) : Task.CompletedTask;
        outbox.Add(reply, WhenTillReady is null || reply.IsAutomatic ? stored : Task.WhenAll(stored, WhenTillReady()));
    }

    public long Counter(int number) => printer.Device.Counter(number);

    public (int Width, int Height) Measure(PrintSymbol symbol, int areaWidthDots) => printer.Measure(symbol, areaWidthDots);

    private void Run(bool evenOffline = false)
    {
        var (settings, memory) = (splitter!.Printer.Settings, splitter.Printer.Memory);
        splitter.Printer.NonVolatile = printer.Memory;
        isRefused = false;
        for (var fed = splitter.Printer.DotsFed; splitter.Step(evenOffline ? null : mayRun); fed = splitter.Printer.DotsFed)
        {
            link?.PlaceQueries(splitter.RunPosition);
            if (splitter.Printer.DotsFed > fed)
                printer.Feed(splitter.Printer.DotsFed - fed);
        }

        link?.WatchesStatus = responder.SendsUnasked;
        printer.KeepMemory(splitter.Printer.NonVolatile);
        if ((settings, memory) != (splitter.Printer.Settings, splitter.Printer.Memory))
            printer.KeepSettings(Sender, splitter.Printer);

        // An offline printer does not time a half-received command out, either.
        var holds = isRefused || (!evenOffline && printer.State.Offline && splitter.IsMidCommand && !splitter.NotRun.IsEmpty);
        SetHeld(holds ? splitter.NotRun.Length : 0);
        if (holds)
            (held ??= new(splitter, this, reply => outbox.AddNow(reply))).Read();
    }

    private void SetHeld(int bytes)
    {
        if (bytes == HeldBytes)
            return;
        if (bytes == 0)
            held?.Forget();
        var change = bytes - HeldBytes;
        HeldBytes = bytes;
        printer.Hold(this, change);
    }

    private void RunRealTime(RealTimeRequest request)
    {
        var recovers = printer.Device.Sensors.Error == ErrorState.Cutter && request.Action != BufferAction.None;
        if (request.Action == BufferAction.Clear || (recovers && request.Action == BufferAction.RecoverAndClear))
            Discard();
        if (recovers)
            printer.Device.Change(new(Error: ErrorState.None));
        if (responder.Answer(request, State) is not { } reply)
            return;
        if (IsRelaying)
            link!.Expect(new(reply, isRealTime: true, isConfirmation: false));
        else
            outbox.AddNow(reply);
    }

    /// <summary>The till empties the buffers. What was in them is not printed, but it was sent, so it is a job.</summary>
    private void Discard()
    {
        if (splitter!.NotRun.IsEmpty && splitter.Printer.SkipBytes == 0)
            return;
        if (HeldBytes > 0 && !held!.HasContent)
            splitter.SkipNotRun();
        else
            splitter.End(JobEnd.Cleared);
        SetHeld(0);
    }

    /// <summary>Hands finished jobs over, ends the connection if it is due to end, and sets the next deadline.</summary>
    private void Settle()
    {
        if (PollPatience() <= TimeSpan.Zero)
        {
            // The poll goes unanswered, but settings among it still count.
            held!.Mute();
            Run(evenOffline: true);
        }

        if (closing is { } reason && HeldBytes == 0)
            splitter?.End(reason, isCutShort);

        if (splitter is not null)
        {
            recorder.Save(splitter, HasContent);
            OnOpenBytes?.Invoke(splitter.Open.Length);
            if (splitter.Waiting == Waiting.Nothing)
                lastActivity = null;
            else if (splitter.Activity != activity || lastActivity is null)
                (activity, lastActivity) = (splitter.Activity, clock.GetTimestamp());
            link?.SetBetweenJobs(!HasContent && (!splitter.HasSettings || lastActivity is null));
        }

        if (afterCut is { } waiting && splitter!.Waiting != Waiting.BytesAfterCut)
        {
            afterCut = null;
            recorder.Stored.ContinueWith(_ => waiting.SetResult(), TaskScheduler.Default);
        }

        if (!printer.IsFull || HeldBytes <= Capacity.PollBytes)
            Interlocked.Exchange(ref room, null)?.SetResult();
        if (closing is null || HeldBytes > 0)
            deadline.Set(
                WaitLeft() ?? PollPatience(),
                recorder.UnsavedSince is { } since ? Timing.BeforeSpooling - clock.GetElapsedTime(since) : null
            );
        else
        {
            deadline.Stop();
            printer.Remove(this, recorder.Stored);
            ended.TrySetResult();
        }
    }

    /// <summary>How much longer a closed connection that holds only polls waits for the printer. A till may open thousands.</summary>
    private TimeSpan? PollPatience() =>
        closing is null || HeldBytes == 0 || held!.HasContent ? null
        : held.OwesReply ? Timing.RestOfCommand - clock.GetElapsedTime(lastByte)
        : TimeSpan.Zero;

    private TimeSpan? WaitLeft() =>
        lastActivity is not { } since
            ? null
            : splitter!.Waiting switch
            {
                _ when isPaused => null,
                Waiting.BytesAfterCut => (Timing.AfterCut < printer.Idle ? Timing.AfterCut : printer.Idle) - clock.GetElapsedTime(since),
                _ when HeldBytes > 0 => null,
                Waiting.RestOfCommand => (Timing.RestOfCommand > printer.Idle ? Timing.RestOfCommand : printer.Idle)
                    - clock.GetElapsedTime(lastByte),
                _ => printer.Idle - clock.GetElapsedTime(since),
            };

    private void OnDeadline()
    {
        if (ended.Task.IsCompleted)
            return;
        if (WaitLeft() <= TimeSpan.Zero)
        {
            splitter!.TimeOut();
            lastActivity = null;
            if (splitter.Waiting == Waiting.Content)
            {
                // Settings wait for their receipt for as long as it takes.
                recorder.Save(splitter, HasContent);
                OnOpenBytes?.Invoke(splitter.Open.Length);
                link?.SetBetweenJobs(true);
                return;
            }
        }

        Settle();
    }

    private void Relay(byte[] bytes, bool isRealTime)
    {
        lock (printer.Gate)
        {
            if (!IsRelaying && isRealTime)
                return;
            var reply = new Reply(
                bytes,
                $"From the real printer: {string.Join("; ", language.Split(bytes).Take(4).Select(language.Describe))}"
            );
            if (isRealTime)
                outbox.AddNow(reply);
            else
                outbox.Add(reply, recorder.Confirmation(HasContent));
            if (splitter is not null)
                recorder.Save(splitter, HasContent);
        }

        outbox.Flush();
    }

    private void AnswerInstead(Reply reply)
    {
        outbox.AddNow(reply with { Meaning = $"{reply.Meaning} (the real printer is offline)" });
        outbox.Flush();
    }

    private void NoteUnanswered(string message)
    {
        printer.NoteUnanswered(message);
        Log(TrafficKind.Note, message, []);
    }

    private void Log(TrafficKind kind, string meaning, byte[] bytes)
    {
        if (printer.Gate.IsHeldByCurrentThread && afterLogging is { } later)
            later.Add(() => Log(kind, meaning, bytes));
        else
            printer.Traffic.Add(Transport, Sender, kind, meaning, bytes);
    }
}
