namespace EdgeGateway.Soak;

internal enum Victim
{
    Gateway,
    Broker,
    Archive,
    PostgreSql,
}

/// <summary>An archive behind Mosquitto, and rounds in which a new gateway records and uploads while all four are killed.</summary>
internal sealed class KillRounds : IDisposable
{
    public const int KillsInRound = 50;

    /// <summary>A server takes a hundred times as long to start as a gateway.</summary>
    private const int MostKillsOfServer = 3;
    private const int BacklogSeconds = 600;
    private const double BlockSeconds = 10;

    private readonly TempFolder folder = new();
    private readonly MosquittoProcess broker = new();
    private readonly ArchiveProcess archive;

    public KillRounds() => archive = new(folder["archive"], "--broker", broker.Url);

    /// <summary>Returns only if the archive then holds all that it should.</summary>
    public (Victim[] Killed, Audit Audit) Run(int seed, int kills)
    {
        var random = new Random(seed);
        var victims = Draw(kills, random);
        using var gateway = new GatewayProcess(folder[$"gateway-{seed}"]);

        // The backlog and the cap keep uploads in flight, where a live recording alone would mostly wait.
        var backlog = gateway.Record(Truth.Source, "--seconds", $"{BacklogSeconds}");
        var daemon = new WatchedDaemon(gateway, $"[archive]\nurl = '{broker.Url}'\nmax_kbit_per_s = 100\n[live]\npreview = false");
        daemon.Start();
        daemon.WaitForFirstSamples();
        if (seed % 4 == 0)
        {
            // Most lives are too short to close a block, so these rounds begin just as one closes.
            Thread.Sleep(TimeSpan.FromSeconds(BlockSeconds - 0.7));
        }

        foreach (var victim in victims)
        {
            var (isDuringStart, moment) = (random.Next(5) == 0, random.NextDouble());
            if (victim == Victim.Gateway && isDuringStart)
            {
                Thread.Sleep(TimeSpan.FromSeconds(0.05 * moment));
            }
            else
            {
                daemon.WaitUntilRecording();
                Thread.Sleep(TimeSpan.FromSeconds(1.2 * moment * moment));
            }

            KillAndRevive(victim, daemon);
        }

        daemon.WaitUntilRecording();
        daemon.Stop();
        gateway.Upload(broker.Url).Succeeded();
        Truth.AssertWhole(archive, backlog, BacklogSeconds);
        return (victims, daemon.Check(archive));
    }

    public void Dispose()
    {
        archive.Dispose();
        broker.Dispose();
        folder.Dispose();
    }

    private static Victim[] Draw(int kills, Random random)
    {
        Victim[] servers = [Victim.Broker, Victim.Archive, Victim.PostgreSql];
        var each = Math.Min(MostKillsOfServer, kills / 6);
        Victim[] victims = [.. servers.SelectMany(server => Enumerable.Repeat(server, each)), .. Enumerable.Repeat(Victim.Gateway, kills - (each * servers.Length))];
        random.Shuffle(victims);
        return victims;
    }

    private void KillAndRevive(Victim victim, WatchedDaemon daemon)
    {
        switch (victim)
        {
            case Victim.Gateway:
                daemon.Kill();
                daemon.Start();
                break;
            case Victim.Broker:
                Kill(broker.Process);
                broker.Restart();
                break;
            case Victim.Archive:
                Kill(archive.Process);
                archive.Restart();
                break;
            case Victim.PostgreSql:
                var killed = archive.PostgresPid;
                RunningProcess.Signal(killed, "KILL");
                archive.Process.WaitUntil(() => HasOtherPostgresThan(killed) && archive.IsHealthy(), "the archive had started PostgreSQL again");
                break;
        }
    }

    private static void Kill(RunningProcess server)
    {
        Assert.False(server.HasExited, $"A server ended by itself: {server.Errors}");
        server.Kill();
    }

    private bool HasOtherPostgresThan(int killed)
    {
        try
        {
            return archive.PostgresPid != killed;
        }
        catch (Exception failure) when (failure is IOException or InvalidOperationException)
        {
            // The lock file is being replaced.
            return false;
        }
    }
}
