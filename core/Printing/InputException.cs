// Programs are written against this name, so it keeps the namespace that it was published in.
namespace VirtualPrinter.EscPos;

/// <summary>Something that the user gave cannot be used. The message is one line with the cause and the remedy.</summary>
public class InputException(string message, Exception? cause = null) : Exception(message, cause);
