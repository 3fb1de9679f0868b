namespace VirtualPrinter.CaptureFiles;

/// <summary>A capture has conversations, and the user must say which to read. The message names the likeliest few.</summary>
internal sealed class StreamChoiceException(string advice, string likeliest, CapturedStreams streams)
    : InputException($"{advice} {likeliest}.")
{
    /// <summary>The message without any conversations, for a caller that lists them itself.</summary>
    public string Advice => advice;

    public CapturedStreams Streams => streams;
}
