namespace VirtualPrinter.Capture;

internal enum Delivery
{
    Known,

    /// <summary>The bytes have left this machine, and the printer has not shown that it read them.</summary>
    Unknown,
    Stalled,
    BrokenOff,
}

/// <summary>One stream sent on a connection of its own, with no virtual printer in between.</summary>
internal static class SingleDelivery
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(20);

    /// <summary>Stays for as long as the printer takes bytes, however slowly.</summary>
    /// <param name="printer">A connection with no write under way.</param>
    /// <param name="bytes">The stream, or the rest of it.</param>
    /// <param name="replyTime">How long to listen after the last byte has left, if the printer does not close.</param>
    /// <param name="stallTime">How long it may take no bytes.</param>
    public static async Task<Delivery> Send(Downstream printer, byte[] bytes, TimeSpan replyTime, TimeSpan stallTime)
    {
        var total = printer.Written + bytes.Length;
        var writing = printer.Write(bytes);
        var isFinished = false;
        long taken = 0;
        var lastMoved = TimeProvider.System.GetTimestamp();
        while (!printer.Ended.IsCompleted)
        {
            if (writing.IsCompleted && !isFinished)
            {
                printer.FinishSending();
                isFinished = true;
            }

            if (printer.Taken() is var now && now > taken)
            {
                taken = now;
                lastMoved = TimeProvider.System.GetTimestamp();
            }

            var still = TimeProvider.System.GetElapsedTime(lastMoved);
            if (still >= replyTime && printer.Delivered() == total)
                return Delivery.Known;
            if (taken < total && still >= stallTime)
                return Delivery.Stalled;
            if (still >= stallTime && still >= replyTime)
                return Delivery.Unknown;
            await Task.WhenAny(printer.Ended, Task.Delay(LookEvery));
        }

        return await printer.Ended && printer.Delivered() == total ? Delivery.Known : Delivery.BrokenOff;
    }
}
