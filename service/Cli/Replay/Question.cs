namespace VirtualPrinter.Service;

/// <summary>A command in a stream that a printer may answer.</summary>
/// <param name="End">Where it ends in the stream.</param>
/// <param name="Kind">The kind of reply that it brings.</param>
/// <param name="Words">Its bytes and what it asks.</param>
/// <param name="Request">Set if it is a real-time command.</param>
internal sealed record Question(int End, ReplyKind Kind, string Words, RealTimeRequest? Request = null)
{
    private const int MostBytesShown = 8;

    /// <summary>Runs the stream on the model, and notes where that replies or says that it has no reply.</summary>
    public static List<Question> AllIn(byte[] stream, Profile model)
    {
        var language = model.Language;
        var responder = language.NewResponder(model, _ => { });
        var host = new Listener();
        var printer = language.Start(JobStart.PowerOn(model));
        printer.Host = host;
        printer.Explains = true;
        ReplyKind KindOf(Reply reply) => language.KindOf(reply.Bytes);
        Reply? ReplyTo(HostRequest told)
        {
            if (told is AskAtOnce poll)
                return responder.Answer(poll.Request, host.State, printer.Settings);
            return responder.Plan(told, host.State, isFirstInLine: true) is { } step ? step.Take(host.State) : responder.Handle(told);
        }

        List<Question> questions = [];
        for (var at = 0; at < stream.Length;)
        {
            var command = printer.Step(stream.AsSpan(at), at).Command;
            var start = at;
            var end = at + command.Length;
            string Words() => $"{Mnemonics.Hex(stream.AsSpan(start, Math.Min(command.Length, MostBytesShown)))} ({printer.Meaning})";

            // A real-time command is answered even where it stands inside another's data.
            while (at < end)
            {
                at += responder.Scan(stream.AsSpan(at..end), out var request);
                if (request is not null && responder.Answer(request, host.State, printer.Settings) is { Bytes.Length: > 0 } answer)
                    questions.Add(new(at, KindOf(answer), Words(), request));
            }

            while (host.Requests.TryDequeue(out var told))
            {
                if (told is Unanswered)
                    questions.Add(new(end, command.Kind.IsRealTime ? ReplyKind.RealTime : ReplyKind.Queued, Words()));
                else if (ReplyTo(told) is { Bytes.Length: > 0 } reply)
                    questions.Add(new(end, KindOf(reply), Words()));
            }
        }

        return questions;
    }

    /// <summary>Only the kinds of the replies matter here, so any state and any figures will do.</summary>
    private sealed class Listener : IPrinterHost
    {
        public Queue<HostRequest> Requests { get; } = new();

        public DeviceState State { get; } = new();

        public void Tell(HostRequest request) => Requests.Enqueue(request);

        public CounterReading Counter(MaintenanceCounter counter) => default;

        public (int Width, int Height) Measure(PrintSymbol symbol, int areaWidthDots) => default;
    }
}
