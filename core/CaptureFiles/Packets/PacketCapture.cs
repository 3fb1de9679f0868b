namespace VirtualPrinter.CaptureFiles;

/// <summary>Reads pcap and pcapng files, which may be far larger than memory.</summary>
internal static class PacketCapture
{
    public const string Form = "pcap";

    private const int StreamsNamed = 10;

    /// <param name="start">The file's first 12 bytes or more. A gzipped capture needs about a thousand.</param>
    public static bool IsOne(ReadOnlySpan<byte> start)
    {
        const int EnoughToUnpack = 4096;
        if (!CaptureInput.IsGzip(start))
            return PcapReader.Begins(start) || PcapngReader.Begins(start);
        using var input = new CaptureInput(new MemoryStream(start[..Math.Min(start.Length, EnoughToUnpack)].ToArray()));
        return CaptureScan.ReaderOf(input) is not null;
    }

    /// <summary>The conversations that carry data. The file is read once and left open.</summary>
    public static CapturedStreams List(Stream file) => Listing(new CaptureScan().Run(file));

    /// <param name="open">Opens the file at its start. It is called twice, and each stream is disposed.</param>
    /// <param name="stream">A conversation's number, or null for the obvious one.</param>
    public static StreamFile Read(Func<Stream> open, int? stream = null)
    {
        var survey = Run(new(), open);
        List<string> notes = [];
        var number = stream ?? Choose(survey, notes);
        var conversation = Record(survey, number, open, notes);
        notes.AddRange(survey.Warnings());
        var sent = conversation.Sent();
        if (sent.Length == 0)
            notes.Insert(0, $"Stream {number} holds no print data.");
        return new(sent, NoteOf(notes))
        {
            Conversation = conversation,
            Form = Form,
            HowRead = $"Read as a packet capture, stream {number}.",
        };
    }

    private static CapturedStreams Listing(CaptureScan scan) => new(scan.Streams(), NoteOf(scan.Warnings()));

    private static CaptureScan Run(CaptureScan scan, Func<Stream> open)
    {
        using var file = open();
        return scan.Run(file);
    }

    private static Conversation Record(CaptureScan survey, int number, Func<Stream> open, List<string> notes)
    {
        var pipes = survey.UsbConversations;
        if (number < 0 || number >= survey.TcpCount + pipes.Count)
            throw Refusal($"The capture has no stream {number}.", survey);
        Conversation conversation;
        if (number < survey.TcpCount)
        {
            var tcp = new TcpRecorder(number);
            Run(new() { Tcp = tcp }, open);
            conversation = tcp.Finish(tcp.Flow ?? throw new InputException("The capture changed while it was being read."));
            notes.AddRange(tcp.Warnings);
        }
        else
        {
            var usb = new UsbRecorder(pipes[number - survey.TcpCount]);
            Run(new() { Usb = usb }, open);
            conversation = usb.Finish();
            notes.AddRange(usb.Warnings);
        }

        return conversation;
    }

    /// <summary>The only conversation or, if all that look most like printing go to one printer, the first of those.</summary>
    private static int Choose(CaptureScan survey, List<string> notes)
    {
        var streams = survey.Streams();
        if (streams.Count == 0)
            throw Refusal("The capture holds no TCP or USB bulk data.", survey);
        var likeness = streams.Max(stream => stream.Likeness);
        var best = streams.FindAll(stream => stream.Likeness == likeness);
        var taken = best[0];
        if (best.Count > 1 && (likeness == StreamLikeness.Other || best.Exists(stream => stream.Printer != taken.Printer)))
            throw Refusal($"The capture has {streams.Count} conversations, and none is the obvious one.", survey);

        const string ChooseAnother = "Choose another with --stream N.";
        var numbers = Abridged(best, stream => $"{stream.Number}", ", ");
        if (likeness == StreamLikeness.Other)
            notes.Add($"Stream {taken.Number} is the only conversation, but neither its port nor its first bytes point to a printer.");
        else if (best.Count > 1)
            notes.Add(
                $"The capture has {best.Count} connections to {taken.Printer} (streams {numbers}). "
                    + $"Only the first, stream {taken.Number}, was read. {ChooseAnother}"
            );
        else if (streams.Count > 1)
            notes.Add($"Of {streams.Count} conversations, stream {taken.Number} to {taken.Printer} was read. {ChooseAnother}");
        return taken.Number;
    }

    private static InputException Refusal(string cause, CaptureScan survey)
    {
        List<string> sentences = [cause, .. survey.Warnings()];
        var streams = survey.Streams().OrderByDescending(stream => stream.Likeness).ToList();
        var message = string.Join(' ', sentences);
        if (streams.Count == 0)
            return new(message);
        var likeliest = Abridged(streams, stream => stream.ToString(), "; ");
        return new StreamChoiceException($"{message} Choose with --stream N.", likeliest, Listing(survey));
    }

    private static string Abridged(List<CapturedStream> streams, Func<CapturedStream, string> name, string separator)
    {
        var named = string.Join(separator, streams.Take(StreamsNamed).Select(name));
        return streams.Count > StreamsNamed ? $"{named}{separator}and {streams.Count - StreamsNamed} more" : named;
    }

    private static string? NoteOf(IEnumerable<string> sentences) => string.Join(' ', sentences) is { Length: > 0 } note ? note : null;
}
