using System.IO.Pipelines;

namespace VirtualPrinter.Capture;

/// <summary>
/// One till's connection to a printer. It only puts its parts to work in the right order. All of them run under the
/// printer's lock and return quickly: layout and the disk are left to the archive's writer.
/// </summary>
internal sealed class Session
{
    private readonly Printer printer;
    private readonly StreamRunner runner;
    private readonly HeldData held;
    private readonly Recorder recorder;
    private readonly Replier replier;
    private readonly Outbox outbox;
    private readonly Relay? relay;
    private readonly Intake intake;
    private readonly Settler settler;
    private readonly SessionLog log;
    private readonly LiveTape tape;
    private readonly int edition;
    private Greeter? greeter;

    public Session(Printer printer, string transport, string sender, PipeWriter output)
    {
        this.printer = printer;
        Transport = transport;
        Sender = sender;
        edition = printer.Edition;
        Forwarder = printer.Forwarder;
        Since = printer.Clock.GetUtcNow().UtcDateTime;
        log = new(printer, transport, sender);
        tape = new(printer.Clock);
        outbox = new(output, log.AddReply, tape);
        relay = printer.Forwarder is { } forwarder ? new(printer, forwarder, outbox, PassOn) : null;
        recorder = new(printer, transport, sender, relay?.Link, tape);
        held = new(printer.Held, this, outbox);
        runner = new(printer, sender, held, recorder, relay?.Link);
        replier = new(printer, runner, recorder, relay, outbox, log);
        intake = new(printer, runner, held, replier, tape, relay?.Link);
        settler = new(printer, this, runner, held, recorder, intake, relay?.Link);
        Notifier = new(replier, runner, held, outbox, hasRealPrinter: relay is not null);
    }

    public Notifier Notifier { get; }

    public string Transport { get; }

    public string Sender { get; }

    public DateTime Since { get; }

    public long Received { get; private set; }

    /// <summary>The real printer that its bytes go to, which may no longer be its printer's.</summary>
    public Forwarder? Forwarder { get; }

    /// <summary>Whether the printer has been given a code page, a model or a real printer that this session does not use.</summary>
    public bool IsOutdated
    {
        get
        {
            lock (printer.Gate)
                return edition != printer.Edition || runner.HasOldProfile;
        }
    }

    public bool HasOpenJob => runner.HasContent;

    /// <summary>Bytes that wait for the printer to come online, or to catch up if it is paced.</summary>
    public int HeldBytes => held.Bytes;

    /// <inheritdoc cref="Replier.WhenTillReady"/>
    public Func<Task>? WhenTillReady
    {
        get => replier.WhenTillReady;
        set => replier.WhenTillReady = value;
    }

    /// <summary>Told, under the printer's lock, how many of the connection's bytes are in memory and in no job yet.</summary>
    public Action<int>? OnOpenBytes { get; set; }

    /// <summary>Completes when the jobs that have been cut so far are stored.</summary>
    public Task Settled => runner.Waiting == Waiting.BytesAfterCut ? recorder.WhenCutJobStored() : recorder.Stored;

    public void Greet(StatusDesk desk)
    {
        greeter = new(printer, desk, outbox);
        _ = greeter.Greet();
    }

    public void Receive(ReadOnlySpan<byte> bytes)
    {
        lock (printer.Gate)
        {
            runner.StartOnce(replier);
            greeter?.NoteTillSpoke();
            Received += bytes.Length;
            settler.Timer.NoteBytes();
            var activityBefore = runner.Activity;
            var continuesCommand = runner.HasUnfinishedCommand;

            log.BeginRead();
            intake.Run(bytes);
            var part = new StreamPart(recorder.Jobs, Received - bytes.Length, Received);
            log.EndRead(bytes, part, runner.WasPrintData(bytes, activityBefore), continuesCommand);

            printer.Counts.ReceivedBytes += bytes.Length;
            relay?.Send(bytes, wereRun: held.IsEmpty);
            settler.Settle();
        }

        outbox.Flush();
    }

    /// <inheritdoc cref="StreamRunner.BytesOfOpenJob"/>
    public int BytesOfOpenJob(ReadOnlySpan<byte> coming)
    {
        lock (printer.Gate)
            return runner.BytesOfOpenJob(coming, areSettingsFresh: settler.Timer.IsTimingJob);
    }

    /// <summary>Call it between jobs.</summary>
    /// <returns>False if more than the code page has changed, which takes a new session.</returns>
    public bool TryTakeNewCodePage()
    {
        lock (printer.Gate)
        {
            if (edition != printer.Edition)
                return false;
            runner.TakeNewProfile();
            settler.Settle();
            return true;
        }
    }

    /// <summary>For a host that hears no replies, so that none is recorded as sent.</summary>
    public void NoteTillIsDeaf() => tape.StopReplies();

    /// <summary>Completes when more may be read. Waiting here is how a full buffer pushes back on the till.</summary>
    public Task WhenRoom()
    {
        lock (printer.Gate)
        {
            if (!held.HasRoom)
                return held.WhenRoom();
            if (relay?.Link.WhenRoom() is { IsCompleted: false } forwarding)
                return forwarding;
            var isDiskBehind = printer.Archive.Writer is { PendingBytes: > Capacity.UnwrittenBytes, Fault: null };
            return isDiskBehind ? recorder.Stored : Task.CompletedTask;
        }
    }

    /// <summary>While we are the ones who do not read, the till's silence ends no job.</summary>
    public void SetPaused(bool paused)
    {
        lock (printer.Gate)
        {
            settler.Timer.SetPaused(paused);
            Resume();
        }
    }

    /// <summary>The till has sent all that it will. Completes when all of it is on disk and every reply has gone out.</summary>
    /// <param name="reason">Why no more comes.</param>
    /// <param name="isListening">Whether the till can still take replies.</param>
    /// <param name="cutShort">Whether the transport knows that more should have come.</param>
    public async Task Close(JobEnd reason, bool isListening, bool cutShort = false)
    {
        bool leavesHeldBytes;
        lock (printer.Gate)
        {
            if (!isListening)
                NoteTillIsDeaf();
            settler.Ending.Begin(reason, cutShort);
            greeter?.NoteTillLeft();
            relay?.Link.Close();
            Resume();

            // Held bytes print later, with the connection gone, unless the till is waiting to hear of them.
            if (!held.IsEmpty)
                settler.Save(now: true);
            var tillWaits = isListening && (!printer.State.Offline || held.OwesReply);
            leavesHeldBytes = !held.IsEmpty && !tillWaits;
        }

        if (!leavesHeldBytes)
            await settler.Ending.Ended;
        await recorder.Stored;
        if (relay is not null)
            await relay.Finish();
        await replier.Steps.Drained;
        if (isListening)
            await outbox.Drained().WaitAsync(Timing.LastReplies, printer.Clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        NoteTillIsDeaf();
    }

    /// <summary>Runs what was held, as far as the printer now allows.</summary>
    public void Resume()
    {
        if (settler.Ending.State == SessionState.Ended)
            return;
        if (runner.Splitter is not null)
            intake.RunCommands();
        settler.Settle();
        outbox.Flush();
    }

    /// <summary>Ends the open job and starts afresh, as after switching the printer off and on.</summary>
    public void Restart()
    {
        runner.Restart();
        replier.Responder.Handle(new ResetOptions());
        Resume();
    }

    /// <summary>Completes when all that has been received is on disk.</summary>
    public Task WhenStored()
    {
        var stored = recorder.Confirmation(runner.HasContent);
        settler.Save();
        return stored;
    }

    public void AnswerAtOnce(RealTimeRequest request) => replier.AnswerAtOnce(request);

    /// <summary>Sends a flow-control byte ahead of everything else.</summary>
    public void Signal(byte code)
    {
        outbox.AddNow(new Reply([code], printer.Profile.Language.Describe([code])));
        outbox.Flush();
    }

    private void PassOn(Reply reply, bool isRealTime)
    {
        replier.PassOn(reply, isRealTime);
        settler.Save();
    }
}
