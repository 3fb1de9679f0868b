namespace VirtualPrinter.CaptureFiles;

internal enum Direction
{
    /// <summary>From the till to the printer.</summary>
    In,

    /// <summary>The printer's reply.</summary>
    Out,
}

/// <summary>Bytes that went one way at one time.</summary>
/// <param name="At">Since the conversation began; null if the capture has no times.</param>
/// <param name="Direction">Which way.</param>
/// <param name="Bytes">What was sent.</param>
internal sealed record Exchange(TimeSpan? At, Direction Direction, byte[] Bytes);

/// <summary>Both sides of what a till and a printer said to each other, in order.</summary>
/// <param name="Exchanges">Its parts.</param>
/// <param name="Began">UTC, by the clock of whoever captured it; null if the capture does not say.</param>
internal sealed record Conversation(IReadOnlyList<Exchange> Exchanges, DateTime? Began = null)
{
    /// <summary>All that the till sent.</summary>
    public byte[] Sent() => [.. Exchanges.Where(exchange => exchange.Direction == Direction.In).SelectMany(exchange => exchange.Bytes)];
}
