#!/usr/bin/env bash
# Gathers alignments in a new folder, each CRAM file as BAM:
#   stringtie_reads.sh FOLDER [--genome=FASTA] FILE...
# StringTie would look for a CRAM's reference on the internet, and pass if it found none.
set -euo pipefail

fail() {
    echo "$1" >&2
    exit 1
}

folder=$1
shift
genome=
if [[ $1 == --genome=* ]]; then
    genome=${1#*=}
    shift
fi
mkdir "$folder"
# samtools indexes the link, so nothing is written beside the genome.
reference=$folder/.genome.fa
export REF_PATH=$folder/.none

# to_bam CRAM BAM
to_bam() {
    local lacking
    [[ $genome ]] || fail "$1: StringTie needs a CRAM file's reference; set \`genome\` to its FASTA"
    if [[ ! -e $reference ]]; then
        ln -s "$(realpath -- "$genome")" "$reference"
        samtools faidx "$reference" || fail "$genome: give StringTie's step plain or bgzipped FASTA"
    fi
    # For a contig that the genome lacks, htslib would follow the header's UR field to any host.
    lacking=$(samtools view -H - <"$1" | sed -n 's/^@SQ.*\tSN:\([^\t]*\).*/\1/p' |
        awk 'NR == FNR { has[$1]; next } !($1 in has) && !told++' "$reference.fai" -)
    [[ -z $lacking ]] || fail "$1: $genome lacks its contig $lacking; set \`genome\` to its reference"
    samtools view -1 -T "$reference" -o "$2" - <"$1" ||
        fail "$1: the file is corrupt, or $genome is not the genome that it was written with"
}

number=1000
for file in "$@"; do
    number=$((number + 1))
    if cmp -s -n 4 -- "$file" <(printf CRAM); then
        to_bam "$file" "$folder/$number.bam"
    else
        ln -s "$(realpath -- "$file")" "$folder/$number.${file##*[./]}"
    fi
done
