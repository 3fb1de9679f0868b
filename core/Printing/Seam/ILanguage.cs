namespace VirtualPrinter.Printing;

/// <summary>A printer language. Everything else reaches one through <see cref="Profile.Language"/>, and knows none of its bytes.</summary>
internal interface ILanguage
{
    /// <summary>As people know it, and as a profile's "language" names it.</summary>
    string Name { get; }

    /// <summary>Its built-in models. Each is a resource named "profiles/NAME" in the language's assembly.</summary>
    IReadOnlyList<string> ProfileNames { get; }

    /// <summary>The beginnings of commands that text does not spell by chance.</summary>
    IReadOnlyList<byte[]> TellingPrefixes { get; }

    /// <summary>The length of a status poll. An unfinished command that is no longer is not yet worth keeping as a job.</summary>
    int PollBytes { get; }

    /// <summary>Real-time polls, each answered in one byte, that together tell why a printer has stopped. A model may lack some.</summary>
    IReadOnlyList<byte[]> SensorPolls => [];

    /// <summary>An unfinished command that has reached this length is no query.</summary>
    int LongestQueryBytes { get; }

    /// <summary>The command that switches the FEED button off, for naming it in a message.</summary>
    string FeedButtonCommand { get; }

    /// <summary>How its printers are found on a network; null if they have no way.</summary>
    IDiscovery? Discovery => null;

    /// <summary>The commands that a name or a group in a profile's "commands" stands for.</summary>
    IEnumerable<string> CommandsNamedBy(string entry);

    /// <summary>The length of a command that has only one; null for any other name.</summary>
    int? FixedLength(string command);

    /// <summary>The settings at power-on, given those that follow from the profile alone.</summary>
    PrintSettings PowerOn(PrintSettings common) => common;

    Interpreter Start(JobStart start);

    /// <summary>What answers one connection's real-time commands and tells it of changes.</summary>
    /// <param name="model">The printer.</param>
    /// <param name="mechanism">Takes the requests that concern the whole printer, such as a drawer pulse.</param>
    IResponder NewResponder(Profile model, Action<HostRequest> mechanism);

    /// <summary>What one printer's connections share, and which then makes their responders; null if they share nothing.</summary>
    IStatusBoard? NewStatusBoard(Profile model) => null;

    /// <summary>What follows a real printer's replies.</summary>
    IReplyReader NewReplyReader();

    /// <summary>One whole reply in words.</summary>
    string Describe(byte[] reply);

    /// <summary>What one whole reply of a real printer says of its state.</summary>
    /// <param name="reply">Automatic status, or the answer to a real-time poll.</param>
    /// <param name="topic">The <see cref="Reply.Topic"/> of our own answer to that poll.</param>
    StatusNews NewsIn(byte[] reply, int? topic);

    /// <summary>Whether the bytes begin as a real-time command does.</summary>
    bool BeginsRealTime(ReadOnlySpan<byte> bytes);

    /// <summary>Whether the bytes are the start of a status poll and nothing more.</summary>
    bool IsPartOfPoll(ReadOnlySpan<byte> bytes);

    /// <summary>The stream's format, if that is plainly not this language.</summary>
    StreamFormat? DetectForeign(ReadOnlySpan<byte> stream);

    /// <summary>The built-in model that fits a stream of this language which reached another language's printer.</summary>
    string ModelFor(ReadOnlySpan<byte> stream, ProfileCatalog profiles) => ProfileNames[0];

    /// <summary>Writes down all that a stream spells out, printed or not.</summary>
    void Transcribe(ReadOnlySpan<byte> stream, JobStart start, Transcript transcript);

    /// <summary>What sends drawn paper to a real printer of that model; null if nothing can.</summary>
    IPaperWriter? NewPaperWriter(Profile model) => null;

    /// <summary>A command for each of these settings that it can spell, in the order to send them.</summary>
    IEnumerable<byte[]> SpellSettings(Profile model, PrintSettings settings) => [];

    byte[] SelfTestPage(Profile model, IEnumerable<string> ports);

    byte[] SampleReceipt(Profile model);

    /// <summary>The sample, for a language that has models without fonts.</summary>
    /// <param name="model">The printer.</param>
    /// <param name="draw">Gives the dots of a job.</param>
    byte[] SampleReceipt(Profile model, Func<byte[], JobStart, Bitmap> draw) => SampleReceipt(model);
}
