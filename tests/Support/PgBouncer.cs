using System.Diagnostics;
using Npgsql;

namespace VirtualPrinter.Tests;

/// <summary>A pooler of the tests' own, on loopback, in front of one database. Only its mode and pool size are not the defaults.</summary>
public sealed class PgBouncer : IDisposable
{
    public const string Tool = "pgbouncer";

    private readonly Scratch scratch = new();
    private readonly Process process;

    public PgBouncer(string connection, string mode, int poolSize)
    {
        var settings = new NpgsqlConnectionStringBuilder(connection);
        var port = Postgres.FreePort();
        var users = scratch.Write("users", $"\"{settings.Username}\" \"{settings.Password}\"\n");
        var config = scratch.Write(
            "pgbouncer.ini",
            $"""
            [databases]
            {settings.Database} = host={settings.Host} port={settings.Port}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = scram-sha-256
            auth_file = {users}
            pool_mode = {mode}
            default_pool_size = {poolSize}

            """
        );
        if (Environment.IsPrivilegedProcess)
            Tools.Run("chown", "-R", "postgres", scratch.Folder);
        var (program, arguments) = Postgres.Unprivileged(Tool, config);
        process = Tools.Start(program, arguments);

        var log = "";
        while (!log.Contains("process up", StringComparison.Ordinal))
            log += process.StandardError.ReadLine() ?? throw new InvalidOperationException($"{Tool} did not start: {log}");
        _ = Tools.Read(process.StandardError);
        settings.Port = port;
        Connection = settings.ConnectionString;
    }

    public string Connection { get; }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        scratch.Dispose();
    }
}
