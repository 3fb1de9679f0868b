using System.Text;
using System.Text.Unicode;
using System.Xml;

namespace VirtualPrinter.Epos;

/// <summary>A request's body as pieces that cover each of its bytes once. From a fault on, the rest is one piece.</summary>
internal sealed class Document
{
    public const int LargestBytes = 4 << 20;
    public const int DeepestNesting = 16;

    // The parameters that an envelope's header may hold.
    private const string JobIdName = "printjobid";
    private const string DeviceName = "devid";
    private const string TimeoutName = "timeout";

    private static readonly XmlReaderSettings NoEntities = new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };

    private readonly List<Piece> pieces = [];
    private readonly Dictionary<string, string> parameters = [];
    private readonly byte[] bytes;
    private readonly TagFinder tags;
    private bool isInRoot;

    public Document(ReadOnlySpan<byte> body)
    {
        bytes = body.ToArray();
        tags = new(bytes);
        Fault = Read();
        if (Covered < bytes.Length)
            AddGap(Fault is null ? Piece.Envelope : Piece.Malformed, bytes.Length);
    }

    public IReadOnlyList<Piece> Pieces => pieces;

    /// <summary>Why a printer would refuse it, as a sentence; null if it is sound.</summary>
    public string? Fault { get; }

    public string? JobId => parameters.GetValueOrDefault(JobIdName);

    public string? Device => parameters.GetValueOrDefault(DeviceName);

    public string? Timeout => parameters.GetValueOrDefault(TimeoutName);

    public bool IsForced => pieces.Find(piece => piece.Name == Piece.Root)?.Attributes.GetValueOrDefault("force") is "true" or "1";

    /// <summary>Whether text stands in epos-print and in none of its elements. A comment is not such text.</summary>
    public bool HasStrayText { get; private set; }

    /// <summary>Whether it holds nothing to print or to do.</summary>
    public bool IsEmpty =>
        !HasStrayText && pieces.TrueForAll(piece => piece.Name is Piece.Envelope or Piece.Between or Piece.Root or Piece.RootEnd);

    private int Covered => pieces is [.., var last] ? last.End : 0;

    /// <summary>A piece as it was written.</summary>
    public string Source(Piece piece) => Encoding.UTF8.GetString(bytes, piece.Offset, piece.Length);

    private static Dictionary<string, string> AttributesOf(XmlReader reader)
    {
        Dictionary<string, string> attributes = [];
        while (reader.MoveToNextAttribute())
            attributes[reader.Name] = reader.Value.Trim();
        reader.MoveToElement();
        return attributes;
    }

    private static void Advance(XmlReader reader)
    {
        reader.Read();
        if (reader.NodeType == XmlNodeType.Element && reader.Depth >= DeepestNesting)
            throw new InvalidDataException($"Its elements nest more than {DeepestNesting} deep.");
    }

    /// <summary>Reads up to the element's end tag, and gives all the text on the way.</summary>
    private static (string Text, bool HasChildren) ContentOf(XmlReader reader)
    {
        if (reader.IsEmptyElement)
            return ("", false);
        var depth = reader.Depth;
        var content = new StringBuilder();
        var hasChildren = false;
        for (Advance(reader); reader.Depth > depth; Advance(reader))
        {
            hasChildren |= reader.NodeType == XmlNodeType.Element;
            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace)
                content.Append(reader.Value);
        }

        return (content.ToString(), hasChildren);
    }

    private string? Read()
    {
        try
        {
            using var reader = XmlReader.Create(new StringReader(Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF')), NoEntities);
            for (Advance(reader); !reader.EOF; Advance(reader))
            {
                if (reader.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
                    Take(reader);
                else if (isInRoot && reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                    HasStrayText |= !string.IsNullOrWhiteSpace(reader.Value);
            }
        }
        catch (XmlException e)
        {
            // The reader's own message quotes the document.
            if (bytes.AsSpan().IndexOf("<!DOCTYPE"u8) >= 0)
                return "It has a DTD, and none is read.";
            return $"It is not well-formed XML at line {Math.Max(1, e.LineNumber)}, column {Math.Max(1, e.LinePosition)}.";
        }
        catch (InvalidDataException e)
        {
            return e.Message;
        }

        if (!pieces.Exists(piece => piece.Name == Piece.Root))
            return "It has no epos-print element.";
        return Utf8.IsValid(bytes) ? null : "It is not UTF-8.";
    }

    private void Take(XmlReader reader)
    {
        var name = reader.LocalName;
        var isStart = reader.NodeType == XmlNodeType.Element;
        if (name == Piece.Root || (isInRoot && name == Piece.Page))
            TakeTag(reader, isStart ? name : "/" + name);
        else if (isInRoot && isStart)
            TakeElement(reader);
        else if (isStart && name is JobIdName or DeviceName or TimeoutName)
            TakeParameter(name, ContentOf(reader).Text.Trim());
    }

    private void TakeParameter(string name, string value)
    {
        if (value.Length > 0)
            parameters[name] = value;
    }

    private void TakeTag(XmlReader reader, string name)
    {
        var (start, end) = tags.Find((IXmlLineInfo)reader);

        // A page with nothing in it prints nothing.
        if (name == Piece.Page && reader.IsEmptyElement)
            return;
        Add(new(name, start, end - start) { Attributes = AttributesOf(reader) });
        if (reader.LocalName == Piece.Root)
            isInRoot = name == Piece.Root && !reader.IsEmptyElement;
    }

    private void TakeElement(XmlReader reader)
    {
        var name = reader.LocalName;
        var start = tags.Find((IXmlLineInfo)reader).Start;
        var attributes = AttributesOf(reader);
        var content = ContentOf(reader);
        var end = tags.Find((IXmlLineInfo)reader).End;
        Add(new(name, start, end - start) { Attributes = attributes, Content = content.Text, HasChildren = content.HasChildren });
    }

    private void Add(Piece piece)
    {
        if (piece.Offset < Covered || piece.Length == 0)
            throw new InvalidDataException("Its elements cannot be told apart.");
        if (piece.Offset > Covered)
            AddGap(isInRoot ? Piece.Between : Piece.Envelope, piece.Offset);
        pieces.Add(piece);
    }

    private void AddGap(string name, int end) => pieces.Add(new(name, Covered, end - Covered));
}
