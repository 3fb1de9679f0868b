namespace VirtualPrinter.Capture;

/// <summary>Finds out whether a real printer is at an address, with a status request that prints nothing.</summary>
internal static class ForwardTrial
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>DLE EOT 1, for the models that have no status board.</summary>
    private static readonly byte[] PrinterStatus = [0x10, 0x04, 0x01];

    public static async Task<ForwardTest> Run(PrinterUrl url, Profile model)
    {
        var board = model.Language.NewStatusBoard(model);
        var reply = new FirstReply(model.Language);
        try
        {
            using var connection = await Downstream.Open(url, reply.Hear);
            _ = connection.Write(board?.Port.Poll ?? PrinterStatus);
            await Task.WhenAny(reply.Whole, connection.Ended, Task.Delay(Patience));
        }
        catch (PortException e)
        {
            return new(Reachable: false, Answers: false, e.Message);
        }

        var isStatus = reply.Whole.IsCompleted && IsStatus(await reply.Whole, board);
        var message = isStatus
            ? $"A printer answers at {url.Text}."
            : $"{url.Text} can be opened, but gave no {model.Language.Name} status. It may be a printer that gives none, or no printer.";
        return new(Reachable: true, isStatus, message);
    }

    private static bool IsStatus(byte[] reply, IStatusBoard? board)
    {
        // The answer to DLE EOT is 0xx1xx10 in binary.
        const int FixedBits = 0b1001_0011;
        const int TheirValues = 0b0001_0010;
        return board is null ? reply is [var status] && (status & FixedBits) == TheirValues : board.Report(reply) is not null;
    }
}
