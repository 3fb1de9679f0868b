using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace VirtualPrinter.Viewer;

/// <summary>Each role may do all that those before it may. The owner is whoever can read the data folder.</summary>
internal enum Role
{
    None,
    Auditor,
    Operator,
    Owner,
}

internal sealed record Account(string Name, Role Role, string PasswordHash);

/// <summary>Who a request comes from. With no accounts, whoever reaches the loopback address is an operator.</summary>
internal sealed class Access(IReadOnlyList<Account> accounts, IReadOnlyList<string> hosts, string? sessionKey, TimeProvider clock)
{
    public const string Cookie = "vprinter";
    public const int FreeFailures = 5;
    public static readonly TimeSpan SessionLife = TimeSpan.FromHours(12);
    public static readonly TimeSpan Lockout = TimeSpan.FromMinutes(1);

    private static readonly SemaphoreSlim OneHashAtATime = new(1);
    private readonly byte[] key = sessionKey is null ? RandomNumberGenerator.GetBytes(32) : Encoding.UTF8.GetBytes(sessionKey);
    private readonly ConcurrentDictionary<string, Account> verified = new();
    private readonly ConcurrentDictionary<string, (int Count, DateTimeOffset Last)> failures = new();

    /// <summary>Lets the command line in. It is kept in the data folder.</summary>
    public string OwnerToken { get; } = RandomNumberGenerator.GetHexString(48, lowercase: true);

    /// <summary>The port that only the owner may use.</summary>
    public int? OwnerPort { get; set; }

    /// <summary>Whether other machines can connect, and so use names for this one that are not known here.</summary>
    public bool IsExposed { get; init; }

    public bool HasAccounts => accounts.Count > 0;

    /// <summary>Refuses what another site's page makes a browser send, directly or through a name that it controls.</summary>
    public void RequireOwnSite(HttpRequest request)
    {
        var host = request.Host.Host;
        var isLocal =
            host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
        if (!isLocal && !hosts.Contains(host, StringComparer.OrdinalIgnoreCase) && (!IsExposed || hosts.Count > 0))
            throw new ApiException(
                StatusCodes.Status403Forbidden,
                "This Host is not known here. Use 127.0.0.1, or list the name under web.hosts."
            );
        var isForeign = request.Headers.Origin is [{ } origin, ..]
            ? !Uri.TryCreate(origin, UriKind.Absolute, out var uri)
                || !uri.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
            : request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"] && request.Headers["Sec-Fetch-Dest"] != "document";
        if (isForeign)
            throw new ApiException(StatusCodes.Status403Forbidden, "Requests from another site's pages are refused.");
    }

    public async Task<(string Name, Role Role)> Identify(HttpContext http)
    {
        var header = http.Request.Headers.Authorization.ToString();
        if (SameText(header, "Bearer " + OwnerToken))
            return ("command line", Role.Owner);
        if (http.Connection.LocalPort == OwnerPort)
            return ("", Role.None);
        if (!HasAccounts)
            return ("viewer", Role.Operator);
        var buffer = new byte[header.Length];
        var account =
            header.StartsWith("Basic ", StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64String(header[6..], buffer, out var length)
            && Encoding.UTF8.GetString(buffer, 0, length).Split(':', 2) is [var name, var password]
                ? await LogIn(name, password, http)
                : FromCookie(http.Request.Cookies[Cookie]);
        return account is null ? ("", Role.None) : (account.Name, account.Role);
    }

    public async Task<Account> LogIn(string name, string password, HttpContext http)
    {
        var caller = $"{http.Connection.RemoteIpAddress}";
        var proof = Sign($"login\n{name.Length}\n{name}{password}");
        RequireNotLockedOut(caller, http);
        if (verified.TryGetValue(proof, out var known))
            return known;
        await OneHashAtATime.WaitAsync(http.RequestAborted);
        try
        {
            RequireNotLockedOut(caller, http);

            // An unknown name takes as long as a wrong password.
            var account = accounts.FirstOrDefault(candidate => candidate.Name == name);
            if (
                HasAccounts
                && await OwnThread.Run(() => Passwords.Matches(password, (account ?? accounts[0]).PasswordHash))
                && account is not null
            )
                return verified[proof] = account;
            var now = clock.GetUtcNow();
            foreach (var stale in failures.Where(entry => now - entry.Value.Last > Lockout))
                failures.TryRemove(stale);
            failures[caller] = (failures.GetValueOrDefault(caller).Count + 1, now);
            throw new ApiException(StatusCodes.Status401Unauthorized, "The name or the password is wrong.");
        }
        finally
        {
            OneHashAtATime.Release();
        }
    }

    public string NewSession(Account account) => Session(account, (clock.GetUtcNow() + SessionLife).ToUnixTimeSeconds());

    private static bool SameText(string a, string b) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(a), Encoding.UTF8.GetBytes(b));

    private void RequireNotLockedOut(string caller, HttpContext http)
    {
        if (!failures.TryGetValue(caller, out var failed) || failed.Count < FreeFailures || clock.GetUtcNow() - failed.Last > Lockout)
            return;
        http.Response.Headers.RetryAfter = $"{(int)Lockout.TotalSeconds}";
        throw new ApiException(StatusCodes.Status429TooManyRequests, "Too many wrong passwords. Wait a minute.");
    }

    // A new password ends the account's sessions.
    private string Session(Account account, long expires) =>
        $"{expires}.{Sign($"session\n{expires}\n{account.Name}\n{account.PasswordHash}")}";

    private Account? FromCookie(string? cookie) =>
        long.TryParse(cookie?.Split('.')[0], out var expires) && expires > clock.GetUtcNow().ToUnixTimeSeconds()
            ? accounts.FirstOrDefault(account => SameText(Session(account, expires), cookie))
            : null;

    private string Sign(string text) => Convert.ToHexStringLower(HMACSHA256.HashData(key, Encoding.UTF8.GetBytes(text)));
}
