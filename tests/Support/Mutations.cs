using System.Text.Json.Nodes;
using Xunit;

namespace VirtualPrinter.Tests;

/// <summary>Seeded damage to good input, for fuzz tests. VPRINTER_FUZZ=N multiplies the rounds.</summary>
internal static class Mutations
{
    private static readonly byte[] Extremes = [0, 1, 0x7F, 0x80, 0xFF];
    private static readonly string[] AwkwardJson =
        """null 0 -1 2147483647 1e99 0.5 true [] [null] {} {"":null} "" "\u0000" "x" "half" """.Trim().Split(' ');

    public static int Rounds(int quick) => quick * (int.TryParse(Environment.GetEnvironmentVariable("VPRINTER_FUZZ"), out var n) ? n : 1);

    /// <summary>Reads damaged copies of the samples. Any failure but an <see cref="InputException"/> fails, naming its seed.</summary>
    public static void Check(int quickRounds, byte[][] samples, Action<byte[]> read) =>
        Check(quickRounds, random => Damage(samples[random.Next(samples.Length)], random), read);

    public static void Check<T>(int quickRounds, Func<Random, T> make, Action<T> read)
    {
        var accepted = 0;
        for (var seed = 0; seed < Rounds(quickRounds); seed++)
        {
            var input = make(new Random(seed));
            try
            {
                read(input);
                accepted++;
            }
            catch (InputException refusal)
            {
                Assert.NotEmpty(refusal.Message);
            }
            catch (Exception e)
            {
                throw new InvalidOperationException($"Seed {seed} failed: {(input as string)}", e);
            }
        }

        Assert.True(accepted > 0, "Every input was refused, so little was tried.");
    }

    public static byte[] Damage(byte[] sample, Random random)
    {
        List<byte> bytes = [.. sample];
        for (var changes = random.Next(1, 5); changes > 0 && bytes.Count > 0; changes--)
        {
            var at = random.Next(bytes.Count);
            var length = random.Next(1, Math.Min(40, bytes.Count - at) + 1);
            switch (random.Next(10))
            {
                case 0:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                case 1:
                    bytes.RemoveRange(at, length);
                    break;
                case 2:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                case < 6:
                    bytes[at] = Extremes[random.Next(Extremes.Length)];
                    break;
                default:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
            }
        }

        return [.. bytes];
    }

    /// <summary>Puts an awkward value in the place of one anywhere in a JSON object, which damage to its bytes seldom does.</summary>
    public static string DamageJson(string json, Random random)
    {
        var root = JsonNode.Parse(json)!;
        var value = JsonNode.Parse(AwkwardJson[random.Next(AwkwardJson.Length)]);
        var parent = root;
        while (true)
        {
            var count = Count(parent);
            var index = random.Next(count);
            if (Count(parent[index]) > 0 && random.Next(4) > 0)
            {
                parent = parent[index]!;
                continue;
            }

            parent[index] = value;

            // Half of a surrogate pair is valid JSON that cannot be read as a string, nor written by a JsonNode.
            return root.ToJsonString().Replace("\"half\"", "\"\\uD800\"");
        }
    }

    private static int Count(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.Count,
            JsonArray items => items.Count,
            _ => 0,
        };
}
