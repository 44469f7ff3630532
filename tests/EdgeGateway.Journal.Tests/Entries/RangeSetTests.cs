using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Journal.Tests.Entries;

public sealed class RangeSetTests
{
    [Fact]
    public void It_behaves_as_a_plain_set_of_numbers()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var (random, set, model) = (new Random(seed), new RangeSet(), new SortedSet<long>());
            for (var step = 0; step < 20; step++)
            {
                var added = AnyRange(random);
                set.Add(added.First, added.Last);
                model.UnionWith(Numbers(added));
                var asked = AnyRange(random);

                Assert.Equal(model, set.SelectMany(Numbers));
                Assert.All(set.Zip(set.Skip(1)), pair => Assert.True(pair.First.Last + 1 < pair.Second.First));
                Assert.Equal(model.Contains(asked.First), set.Contains(asked.First));
                Assert.Equal(model.IsSupersetOf(Numbers(asked)), set.Covers(asked.First, asked.Last));
                Assert.Equal(Numbers(asked).Except(model), set.MissingBetween(asked.First, asked.Last).SelectMany(Numbers));
            }
        }
    }

    private static NumberRange AnyRange(Random random)
    {
        var first = random.Next(80);
        return new(first, first + random.Next(-1, 9));
    }

    private static IEnumerable<long> Numbers(NumberRange range) => Enumerable.Range(0, (int)(range.Last - range.First + 1)).Select(i => range.First + i);
}
