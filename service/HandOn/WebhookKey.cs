using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace VirtualPrinter.Service;

/// <summary>Signs a message as Standard Webhooks 1.0.0 does with a shared secret.</summary>
internal sealed class WebhookKey
{
    public const string FileName = "webhook-secret";

    private const string Prefix = "whsec_";
    private const int FewestBytes = 24;
    private const int MostBytes = 64;
    private const int NewBytes = 32;

    private readonly byte[] key;

    private WebhookKey(byte[] key) => this.key = key;

    /// <param name="secret">As a receiver's library takes it.</param>
    /// <param name="source">Names it in an error.</param>
    public static WebhookKey Parse(string secret, string source)
    {
        var key = new byte[MostBytes];
        var encoded = secret.StartsWith(Prefix, StringComparison.Ordinal) ? secret[Prefix.Length..] : secret;
        if (!Convert.TryFromBase64String(encoded, key, out var length) || length < FewestBytes)
            throw new InputException($"{source}: a secret is {Prefix} and then {FewestBytes} to {MostBytes} random bytes in base64.");
        return new(key[..length]);
    }

    /// <summary>The secret that is kept in a data folder. The first call makes it.</summary>
    public static WebhookKey KeptIn(string folder)
    {
        var path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
        {
            var part = path + ".part";
            PrivateFiles.Write(part, $"{Prefix}{Convert.ToBase64String(RandomNumberGenerator.GetBytes(NewBytes))}\n");
            File.Move(part, path);
            DiskSync.Folder(folder);
        }

        return Parse(File.ReadAllText(path).Trim(), path);
    }

    /// <returns>The value of the webhook-signature header.</returns>
    public string Sign(string id, long unixSeconds, byte[] body)
    {
        using var hmac = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, key);
        hmac.AppendData(Encoding.UTF8.GetBytes(string.Create(CultureInfo.InvariantCulture, $"{id}.{unixSeconds}.")));
        hmac.AppendData(body);
        return $"v1,{Convert.ToBase64String(hmac.GetHashAndReset())}";
    }
}
