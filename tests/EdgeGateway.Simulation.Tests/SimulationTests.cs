namespace EdgeGateway.Simulation.Tests;

public sealed class SimulationTests
{
    private const int Seeds = 400;

    public static TheoryData<string> Bugs => [.. Enum.GetNames<PlantedBug>().Where(name => name != nameof(PlantedBug.None))];

    [Fact]
    public void Hundreds_of_seeds_keep_the_promise_and_meet_every_fault()
    {
        var campaign = Campaign.Open(first: 1, Seeds, path: null);

        campaign.Run(PlantedBug.None, path: null, TextWriter.Null, TestContext.Current.CancellationToken);

        Assert.Empty(campaign.Failures);

        // The rarest faults come once in several hundred seeds.
        var unmet = campaign.Fired.Where(fault => fault.Value == 0).Select(fault => fault.Key).ToList();
        for (var seed = Seeds + 1; unmet.Count > 0 && seed <= 10 * Seeds; seed++)
        {
            var trial = Trial.Run(seed);
            Assert.Null(trial.Failure);
            unmet.RemoveAll(fault => trial.Fired[(int)fault] > 0);
        }

        Assert.Empty(unmet);
    }

    [Theory]
    [MemberData(nameof(Bugs))]
    public void A_planted_bug_is_caught_and_its_seed_replays_the_failure(string name)
    {
        var bug = Enum.Parse<PlantedBug>(name);

        var caught = Enumerable.Range(1, Seeds).Select(seed => Trial.Run(seed, bug)).FirstOrDefault(trial => trial.Failure is not null);

        Assert.NotNull(caught);
        Assert.Equal(caught.Failure, Trial.Run(caught.Seed, bug).Failure);
        TestContext.Current.TestOutputHelper!.WriteLine($"Seed {caught.Seed}: {caught.Failure}");
    }

    [Fact]
    public void A_seed_takes_the_same_course_every_time()
    {
        static string TraceOf(int seed)
        {
            using var trace = new StringWriter();
            Trial.Run(seed, trace: trace);
            return trace.ToString();
        }

        Assert.All(Enumerable.Range(1, 10), seed => Assert.Equal(TraceOf(seed), TraceOf(seed)));
        Assert.NotEqual(TraceOf(1), TraceOf(2));
    }

    [Fact]
    public void A_campaign_resumes_from_its_file_but_not_for_other_seeds()
    {
        using var folder = new TempFolder();
        Campaign.Open(first: 1, count: 3, folder["state.json"]).Run(PlantedBug.None, folder["state.json"], TextWriter.Null, TestContext.Current.CancellationToken);

        Assert.Equal(3, Campaign.Open(first: 1, count: 3, folder["state.json"]).Done);
        Assert.Equal(0, Campaign.Open(first: 2, count: 3, folder["state.json"]).Done);
    }
}
