#include "support/commands.hpp"

namespace mcsplicer::test::counting {

const std::string count = "mcsplicer count -a genes.gtf ";
const std::string quant = "mcsplicer quant --bootstraps 8 -a genes.gtf ";

class CountsFiles : public CommandTest {
protected:
    void SetUp() override {
        ok("cp " + shell_quoted(project_file("data")) +
           "/{genes.gtf,control1.bam,treated1.bam} .\n" + count +
           "-o control1.counts control1.bam");
    }
};

TEST_F(CountsFiles, GiveTheSameTablesAsTheAlignmentsUnderEveryModel) {
    for (const std::string model : {"guided", "junction", "paper"}) {
        const auto tables = [&](const std::string& input) {
            return ok(quant +
                      "--transcript-ends --events e --isoforms i --replicates r --summary s " +
                      "--model " + model + " " + input + "; cat e i r; grep -v control1[.] s");
        };
        EXPECT_EQ(tables("control1.counts"), tables("control1.bam")) << model;
    }
    EXPECT_EQ(ok(count + "--sample control1 - <control1.bam | " + quant + "-"),
              ok(quant + "control1.bam"));
    EXPECT_LT(4 * read_file(scratch.path("control1.counts")).size(),
              read_file(scratch.path("control1.bam")).size());
}

TEST_F(CountsFiles, NeedTheirOwnAnnotationInAnyForm) {
    EXPECT_EQ(ok("tac genes.gtf | gzip | mcsplicer quant --bootstraps 8 -a - control1.counts"),
              ok(quant + "control1.counts"));
    expect_refusal("sed -i '$d' genes.gtf; " + quant + "-o kept control1.counts", 1,
                   {"control1.counts", "another annotation", "genes.gtf"});
}

TEST_F(CountsFiles, AreRefusedByNameWhenCutOffOrCorrupt) {
    const std::string whole = read_file(scratch.path("control1.counts"));
    for (const std::size_t at : {std::size_t{30}, whole.size() / 2, whole.size() - 33}) {
        std::string flipped = whole;
        flipped[at] ^= 0x10;
        for (const std::string& bytes :
             {flipped, whole.substr(0, at), whole.substr(0, whole.size() - 28)}) {
            scratch.write("bad.counts", bytes);
            expect_refusal(quant + "-o kept bad.counts", 1, {"bad.counts", "corrupt"});
        }
    }
    scratch.write("bad.counts", whole + whole);
    expect_refusal(quant + "-o kept bad.counts", 1, {"bad.counts", "corrupt"});
}

TEST_F(CountsFiles, GoIntoOneTableOnlyWithTheSameSites) {
    ok(count + "--annotated-only -o treated1.counts treated1.bam");
    expect_refusal(quant + "-q -o kept *.counts", 1,
                   {"control1.counts", "treated1.counts", "mcsplicer discover"});
    expect_refusal(quant + "-q --sample a --sample a *.counts", 1, {"mcsplicer discover"});
    const std::string expected = ok(quant + "*.bam");
    ok("mcsplicer discover -a genes.gtf -o cohort.gtf *.bam; mv cohort.gtf genes.gtf\n"
       "for s in control1 treated1; do " +
       count + "--annotated-only -o $s.counts $s.bam; done");
    EXPECT_EQ(ok(quant + "*.counts"), expected);
    const std::string lanes = quant + "--sample a --sample a ";
    EXPECT_EQ(ok(lanes + "*.counts | cut -f 1-9,15,16"), ok(lanes + "*.bam | cut -f 1-9,15,16"));
}

TEST_F(CountsFiles, RefuseOptionsThatCouldNoLongerApply) {
    for (const std::string option : {"--annotated-only", "--min-mapq 5", "--strandedness forward",
                                     "--multimappers fraction", "--new-min-share 0.3"}) {
        expect_refusal(quant + "control1.counts " + option, 1,
                       {"control1.counts", option.substr(0, option.find(' '))});
    }
    expect_refusal(count + "-o kept *.bam", 2, {"one sample"});
    ok(count + "--gene SKIP1 -o part.counts control1.bam");
    expect_refusal(quant + "--gene KEEP1 part.counts", 1, {"part.counts", "--gene"});
    EXPECT_THAT(run(quant + "-q part.counts").err, testing::HasSubstr("other genes have no rows"));
}

}  // namespace mcsplicer::test::counting
