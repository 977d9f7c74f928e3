# What the program needs on Lambda. quakesweep adds the solver's files and its own.
FROM python:3.12-slim
# RUN pip install numpy
