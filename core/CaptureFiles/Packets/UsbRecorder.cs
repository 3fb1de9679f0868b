namespace VirtualPrinter.CaptureFiles;

/// <summary>Keeps what went down one USB pipe, and all the bulk data that came back from its device.</summary>
internal sealed class UsbRecorder(UsbPipe pipe)
{
    private readonly KeptPackets kept = new();
    private readonly List<Transfer> transfers = [];
    private readonly Dictionary<ulong, Transfer> unfinished = [];
    private long untakenBytes;
    private int failures;

    public List<string> Warnings => kept.Warnings;

    public void Add(in UsbTransfer transfer, DateTime? time)
    {
        var isToHost = transfer.Pipe.IsToHost;
        if (isToHost ? !transfer.Pipe.SharesDevice(pipe) : transfer.Pipe != pipe)
            return;
        if (transfer.CarriesData)
        {
            transfers.Add(new(kept.Keep(transfer.Payload, position: 0, time), isToHost) { Length = transfer.Length ?? 0 });
            if (!isToHost)
                unfinished[transfer.Id] = transfers[^1];
        }
        else if (!isToHost && transfer.IsCompletion && unfinished.Remove(transfer.Id, out var submitted))
        {
            Complete(submitted, transfer);
        }
    }

    public Conversation Finish()
    {
        if (untakenBytes > 0)
            Warnings.Add($"The printer did not take {untakenBytes} of the bytes that it was offered, and they are left out.");
        if (failures > 0)
            Warnings.Add($"Transfers failed ({failures}), and the capture does not say how much of them the printer took. They are kept.");
        return KeptPackets.Join(Side(isToHost: false, "till"), Side(isToHost: true, "printer"), transfers.FirstOrDefault()?.Piece.Time);
    }

    // A driver offers again what the printer did not take, which would otherwise be read twice.
    private void Complete(Transfer submitted, in UsbTransfer completion)
    {
        if (completion.Length is { } taken && taken < submitted.Length)
        {
            untakenBytes += submitted.Length - taken;
            submitted.Length = taken;
        }
        else if (completion.Length is null && completion.HasFailed)
        {
            failures++;
        }
    }

    private List<Piece> Side(bool isToHost, string sender)
    {
        List<Piece> pieces = [];
        long position = 0;
        foreach (var transfer in transfers.Where(transfer => transfer.IsToHost == isToHost))
        {
            var bytes = transfer.Piece.Bytes;
            pieces.Add(transfer.Piece with { Position = position, Bytes = bytes[..(int)Math.Min(bytes.Length, transfer.Length)] });
            position += transfer.Length;
        }

        kept.ReportHoles(pieces, start: 0, stop: position, sender);
        return pieces;
    }

    private sealed class Transfer(Piece piece, bool isToHost)
    {
        public Piece Piece => piece;
        public bool IsToHost => isToHost;
        public long Length { get; set; }
    }
}
