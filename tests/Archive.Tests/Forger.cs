using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Tests;

/// <summary>Seeded changes to values and files, as someone would make them who can write but lacks the head.</summary>
internal sealed class Forger(int seed)
{
    private readonly Random random = new(seed);

    /// <summary>One seed in CI. VPRINTER_FORGER_SEEDS asks for more.</summary>
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(0, int.Parse(Environment.GetEnvironmentVariable("VPRINTER_FORGER_SEEDS") ?? "1"))];

    public static Dictionary<string, byte[]> Unzip(string path)
    {
        using var zip = ZipFile.OpenRead(path);
        return zip.Entries.ToDictionary(entry => entry.FullName, entry =>
        {
            var content = new MemoryStream();
            entry.Open().CopyTo(content);
            return content.ToArray();
        });
    }

    /// <summary>Writes a bundle with its sums made anew.</summary>
    public static string Zip(Dictionary<string, byte[]> files, string path)
    {
        File.Delete(path);
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        var others = files.Where(file => file.Key != "SHA256SUMS").ToDictionary();
        others["SHA256SUMS"] = Encoding.UTF8.GetBytes(string.Concat(others.Select(file => $"{Blob.HashOf(file.Value)}  {file.Key}\n")));
        foreach (var (name, content) in others)
        {
            using var entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
            entry.Write(content);
        }

        return path;
    }

    public static List<JsonObject> Lines(byte[] file) =>
        [.. Encoding.UTF8.GetString(file).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => (JsonObject)JsonNode.Parse(line)!)];

    public static byte[] Join(IEnumerable<JsonNode> lines) => Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line.ToJsonString() + "\n")));

    /// <summary>Changes one letter or digit for another, so that JSON and hashes keep their form.</summary>
    public string Change(string text)
    {
        var places = Enumerable.Range(0, text.Length).Where(at => char.IsAsciiLetterOrDigit(text[at])).ToArray();
        if (places.Length == 0)
            return text + "9.50";
        var at = places[random.Next(places.Length)];
        var choices = (char.IsAsciiDigit(text[at]) ? "123456789" : "abcdef").Replace($"{text[at]}", "");
        return text[..at] + choices[random.Next(choices.Length)] + text[(at + 1)..];
    }

    public byte[] Change(byte[] bytes)
    {
        var changed = bytes.ToArray();
        changed[random.Next(changed.Length)] ^= (byte)(1 << random.Next(8));
        return changed;
    }

    public long Change(long number) => random.GetItems([-3, 0, number + 1, number - 1, number + 100], 1)[0] is var other && other != number ? other : 77;

    public JsonNode Change(JsonNode? value) =>
        value switch
        {
            JsonValue text when text.TryGetValue<string>(out var old) => Change(old),
            JsonValue flag when flag.TryGetValue<bool>(out var old) => !old,
            JsonValue number when number.TryGetValue<long>(out var old) => Change(old),
            null => "TOTAL 9.50",
            _ => JsonNode.Parse(value.ToJsonString().Replace("\"first\":", "\"first\":1"))!,
        };
}
